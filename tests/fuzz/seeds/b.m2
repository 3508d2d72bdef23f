R = QQ[x_(1,1)..x_(1,2), y, Degrees => {1,2,3}]/ideal(y^3); S = R/ideal"y2"; use S
L = matrix {{y, x_(1,2)}}
ideal(L)
end
