"""Details of the summary tables that Stata's logs settle, on data of our own."""

from pathlib import Path

from tests.data.readers.test_study_files import FILES
from tests.running import Lab, dataset, shell


def test_correlate_sets_operators_above_and_under_the_name():
    lab = Lab(dataset(t=range(5), appropriation=[1, 3, 2, 5, 4]))
    assert lab("quietly tsset t", "correlate appropriation L.appropriation t").splitlines()[2:-1] == [
        "             |                 L.",
        "             | approp~n approp~n        t",
        "-------------+---------------------------",
        "appropriat~n |",
        "         --. |   1.0000",
        "         L1. |   0.0756   1.0000",
        "           t |   0.6000   0.8315   1.0000",
    ]


def test_the_sum_of_weights_has_nine_digits():
    assert "4.52782704" in Lab(dataset(x=[1], w=[4.527827041]))("summarize x [aw=w]")


def test_a_table_of_means_cuts_its_labels_to_nine_characters():
    lab = Lab(dataset(g=[1], y=[2]))
    lab('label define g 1 "Black or African American"', "label values g g")
    assert "  Black or  |           2" in lab("tabulate g, summarize(y)")


def test_the_titles_of_a_two_way_table_of_means():
    lab = Lab(dataset(a=[1, 1, 1], b=[1, 2, 3], y=[4, 5, 6]))
    lab('label variable y "Two-way anova fit"', 'label variable b "RECODE of effort (Program Effort)"')
    lines = lab("tabulate a b, summarize(y) means").splitlines()
    assert lines[1] == " " * 24 + "Means of Two-way anova fit"
    assert lines[3:5] == ["           |   RECODE of effort (Program", "           |            Effort)"]


def test_a_long_list_of_wide_variables_runs_into_the_arrow():
    lab = Lab(
        dataset(
            id=[1],
            **{f"{stub}{year}": [1] for stub in ("approps_i", "perc1824") for year in range(1984, 1990)},
        )
    )
    lines = lab("reshape long approps_i perc1824, i(id) j(year)").splitlines()
    assert "approps_i1984 approps_i1985 ... approps_i1989->approps_i" in lines
    assert "perc18241984 perc18241985 ... perc18241989->   perc1824" in lines


def test_a_table_file_has_the_whole_names_of_the_groups():
    words = [
        "tabstat",
        FILES / "long-groups.csv",
        "x, by(h)",
        "--first",
        "encode g, gen(h)",
        "--table",
        "t.csv",
    ]
    assert "Community hospit |" in shell("rocstata", *words).output
    assert all(f"Community hospital {side}" in Path("t.csv").read_text() for side in ("north", "south"))
