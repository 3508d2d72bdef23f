-* c *- kk = ZZ/101; n = 2
R = frac(kk[a])[x_1..x_n, u..w, MonomialOrder => {Weights => {1,2}, Lex => 2, GRevLex => 3}]
f = x_1 +
 u/a
I = ideal {f, 1_R/2, sum {u, v}}
