* The rating table of Hanley and McNeil (1982), Radiology 143: 29-36.
clear
input byte(disease rating) int pop
0 1 33
0 2 6
0 3 6
0 4 11
0 5 2
1 1 3
1 2 2
1 3 2
1 4 11
1 5 33
end
label define status 0 "normal" 1 "abnormal"
label values disease status
list, sepby(disease)

expand pop
roctab disease rating
assert abs(r(area) - .8932) < .00005
