> with(Groebner): f := x[1]^2 = a; vars := [x[1], y];
> G := Basis({f, 2. y (y + 1)}, plex(x[1], y), characteristic = 7);
