* Two markers of the simulated study: a do-file as its author might have left it.
version 17
clear all
set more off
cd "C:\Projects\markers"
ssc install estout
use "..\study.dta", clear

histogram y1, by(d)
sdtest y1, by(d)

roccomp d y1 y2, graph summary
graph export curves.png, replace
rocreg d y1 y2, pauc(.2) cluster(id) bseed(1) nodots
