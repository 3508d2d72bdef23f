R.<x,y> = PolynomialRing(GF(7), 2, order='lex')
x, y = R.gens()
f = x^2 - 8
I = R.ideal([f, Eq(y, Rational(1, 2))])
print(I.groebner_basis())
