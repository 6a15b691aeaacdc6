* A logit with a random intercept for each site, by seven quadrature points.
melogit d x1 x2 x3 x4 || site:
display "answer " %12.8f _b[x1] " " %12.8f _se[x1] " " %12.8f _b[_cons] " " %12.8f _b[/var(_cons[site])]
