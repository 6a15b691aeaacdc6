** bootstrap makes 50 replications by default, and says what it runs unless the dots are hidden
bootstrap r(mean): summarize g
*> (running summarize on estimation sample)
assert e(N_reps) == 50
bootstrap r(mean), reps(3) nodots: summarize g
*! running

** the level of the prefix comes before that of the command
use "$study"
bootstrap r(area), reps(3): roctab d r1, level(80)
*> [80% conf. interval]
bootstrap r(area), reps(3) level(90): roctab d r1, level(80)
*> [90% conf. interval]

** named statistics take the title of a command that stores estimates, but are no fit of its own
use "$study"
bootstrap e(r2), reps(3) nodots: regress y1 age, beta
*> Linear regression
*! y1 |
*! Wald
assert missing(e(r2))
bootstrap, reps(3) nodots: regress y1 age
*> y1 | coefficient
assert e(r2) < .
bootstrap r(mean), reps(3) nodots: summarize age
*> Bootstrap results

** the title of a fit inside a program goes only with its coefficients
use "$study"
program fit
    regress y1 age
end
bootstrap e(r2), reps(3) nodots: fit
*> Bootstrap results
bootstrap, reps(3) nodots: fit
*> Linear regression
bootstrap, title(Mine)
*> Mine

** clusters that a program keeps to itself are noted unless the prefix draws some
use "$study"
program fit
    regress y1 age, vce(cluster id)
end
bootstrap e(r2), reps(2) cluster(id): fit
bootstrap e(r2), reps(2): regress y1 age
*! draws rows
bootstrap e(r2), reps(2): fit
*> bootstrap draws rows, not the clusters of id

** reject() and noisily apply to an area too
use "$study"
bootstrap r(area), reps(20) seed(1) reject(r(area) > .8): roctab d y1
assert e(N_misreps) > 0
bootstrap r(area), reps(2) noisily size(100): roctab d y1
*> 100 0.

** a negative condition rejects, as any that is not 0
capture bootstrap r(mean), reps(2) reject(-1): summarize g
assert _rc == 9

** the jackknife runs only for bca, and before the bootstrap
bootstrap r(mean), reps(3) seed(1): summarize g
*! Jackknife
bootstrap r(mean), reps(3) seed(1) bca: summarize g
*> Jackknife replications (5): ..... done Bootstrap replications (3): ... done

** simulate keeps a row and prints a dot for each run, the first included
scalar runs = 0
program step, rclass
    scalar runs = runs + 1
    if runs == 2 error 459
    return scalar n = runs
end
simulate n=r(n), reps(4): step
*> Simulations (4): .x.. done
*= n 1 . 3 4

** statsby prints a dot for each group, and names its statistics
statsby r(mean) n=r(N), by(g) clear: summarize x
*> (running summarize on estimation sample)
*> _stat_1: r(mean) n: r(N) By: g
*> Statsby groups: .. done
*= _stat_1 1.5 3.5
*= n 2 2

** statsby can keep quiet
statsby n=r(N), by(g) clear nodots nolegend: summarize x
*! running
*! r(N)

** the total of statsby has no key
statsby n=r(N), by(g) total clear: count
*= g 1 2 .
*= n 2 3 5

** statsby without by() has one row
statsby n=r(N), clear: count if x > 1
*! By:
*= n 4

** a group of one row, and one in which the command fails
statsby m=r(mean), by(x) clear: summarize g
*= x 1 2 3 4
*= m 1 1 2 2

** statsby passes on the options of the command
statsby m=r(p50), by(g) clear: summarize x, detail
*= m 1.5 3.5

** statistics are named by their equations, and those without one are numbered
use "$study"
bootstrap (fit: a=e(r2) e(N)) b=e(rmse), reps(2): regress y1 age
assert "`: colfullnames e(b)'" == "fit:a fit:_bs_2 _eq2:b"
bootstrap (one: a=e(r2)) (two: b=e(N)) c=e(rmse), reps(2): regress y1 age
assert "`: colfullnames e(b)'" == "one:a two:b _eq3:c"
bootstrap a=e(r2) e(rmse), reps(2): regress y1 age
assert "`: colfullnames e(b)'" == "a _bs_2"
bootstrap _b e(r2), reps(2): regress y1 age
assert "`: colfullnames e(b)'" == "_eq1:age _eq1:_cons _eq2:_bs_1"
bootstrap _b _se, reps(2): regress y1 age
assert "`: colfullnames e(b)'" == "_eq1:age _eq1:_cons _se:age _se:_cons"

** _se stands for the errors of the terms, and an equation's name picks its terms
use "$study"
logit d y1
scalar slope = _b[y1]
scalar error = _se[y1]
statsby [d]_b [d]_se, clear: logit d y1
assert reldif(d_b_y1, slope) < 1e-6 & reldif(d_se_y1, error) < 1e-6 & d_se_cons > 0

** the brackets around an expression are not part of it
bootstrap (r(mean) + 1) (r(sd)) r(N), reps(2): summarize g
assert e(exp1) == "r(mean) + 1" & e(exp2) == "r(sd)" & e(exp3) == "r(N)"

** terms get no line in the legend, and one that makes no name is numbered
use "$study"
generate Age = age
statsby _b r2=e(r2), clear: regress y1 Age i.male
*> r2: e(r2)
*! _b[
confirm variable _b_Age _stat_3 _b_cons, exact

** the results of statsby count as saved
statsby n=r(N), by(g) clear: count
statsby n=r(sum): summarize n
*= n 5

** the condition of statsby picks its rows once, and the command sees no others
statsby n=r(N), by(g) clear: summarize x if _n > 1, meanonly
*= n 1 2

** a weight with a subscript reads the whole data although the command has options
statsby w=r(sum_w), by(g) clear: summarize g [fw=x[1]], meanonly
*= w 2 3

** a program gets its group as a condition that is 0 or 1
program marked, rclass
    syntax [if/]
    generate mark = `if' + 0
    summarize mark
    return scalar total = r(sum)
end
statsby n=r(total), by(g) clear: marked
*= n 2 3

** the command is repeated with its name in full
bootstrap r(mean), reps(2): su g
*> Command: summarize g
bootstrap r(mean), reps(2) nolegend: summarize g
*! Command:
bootstrap r(mean), reps(2) noheader: summarize g
*! Command:

** a program goes by its own name
program mine, rclass
    return scalar a = runiform()
    display "inside"
end
bootstrap r(a), reps(2): mine x g
*> (running mine on estimation sample)
*> Command: mine x g
*! inside
bootstrap r(a), reps(2) noisily: mine
*> inside inside Bootstrap results
*! Bootstrap replications (2)
quietly bootstrap r(a), reps(2) noisily: mine
*! inside

** only cluster() and vce(cluster) in a program name clusters
program mine, rclass
    syntax [, *]
    return scalar a = runiform()
end
bootstrap r(a), reps(2): mine, weigh(cluster g) vce(robust)
assert missing(e(N_clust)) & missing(e(N_strata))
bootstrap r(a), reps(2): mine, title(x) vce(cluster g)
assert e(N_clust) == 2 & missing(e(N_strata))
bootstrap r(a), reps(2) strata(g): mine
assert e(N_strata) == 2 & missing(e(N_clust))

** a condition on the row number is not applied again to a replicate, whose weight stays
generate two = 2
bootstrap r(N), reps(3) force: summarize g if _n > 2 [fw=two]
assert _b[_bs_1] == 6 & el(e(b_bs), 1, 1) == 6

** rows that a program drops are still drawn, and rows that it adds are not
program fewer, rclass
    drop in 1
    return scalar a = _N
end
bootstrap r(a), reps(2): fewer
assert e(N) == 5
replace x = 5 in 5
program padded
    set obs `=_N + 2'
    replace g = _n if missing(g)
    regress g if missing(x) | inlist(x, 2, 3)
end
bootstrap e(N), reps(2): padded
assert e(N) == 2

** a replay shows what the command showed, unless it asks for something else
use "$study"
bootstrap, reps(3) nodots: logistic d y1
*> Odds ratio
bootstrap, coef
*! Odds ratio
bootstrap, eform
*> Odds ratio
bootstrap, reps(3) nodots: logit d y1
*! Odds ratio
bootstrap, or
*> Odds ratio
*> _cons estimates baseline odds
bootstrap, eform
*> exp(b)
bootstrap
*! exp(b)
bootstrap, reps(3) nodots: logit d y1, noheader
*! Replications

** a replay keeps the level of the bootstrap unless it names another
bootstrap r(mean), reps(3) level(80): summarize g
*> [80% conf. interval]
bootstrap
*> [80% conf. interval]
bootstrap, level(70)
*> [70% conf. interval]

** only a plain roctab has its area taken from the counts
use "$study"
bootstrap r(area), reps(4) seed(1) force: roctab d y1 [fw=w]
scalar weighted = _se[_bs_1]
bootstrap (r(area) + 0), reps(4) seed(1) force: roctab d y1 [fw=w]
assert weighted == _se[_bs_1]
bootstrap r(N), reps(3): roctab d y1
assert el(e(b_bs), 1, 1) == 300
bootstrap r(se), reps(3): roctab d y1
assert el(e(b_bs), 1, 1) < .1

** idcluster() may name a variable of the data, which comes back unchanged
bootstrap r(max), reps(2) cluster(g) idcluster(x): summarize x
assert _b[_bs_1] == 2
*= x 1 2 3 4 .

** a replicate that omits a term fails, whatever the term is called
use "$study"
foreach name in few rare {
    generate `name' = _n == 7
    bootstrap _b[`name'], reps(8) seed(1): regress y1 `name'
    assert e(N_misreps) > 0
}
