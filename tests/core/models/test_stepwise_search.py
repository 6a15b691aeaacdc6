"""The search of stepwise, on p-values that are given."""

from rocstata.core.models.stepwise import Search, select


def moves(count, search, significance):
    model, steps = select(count, search, significance)
    return model, [("+" if step.added else "-") + str(step.candidate) for step in steps]


def test_a_candidate_at_the_limit_leaves_and_does_not_enter():
    def significance(model, candidate):
        return [0.049, 0.05][candidate]

    assert moves(2, Search(0.05, None), significance) == ([0], ["-1"])
    assert moves(2, Search(None, 0.05, forward=True), significance) == ([0], ["+0"])


def test_a_forward_search_can_take_every_candidate():
    found = moves(3, Search(None, 0.05, forward=True), lambda model, each: [0.02, 0.03, 0.01][each])
    assert found == ([2, 0, 1], ["+2", "+0", "+1"])


def test_a_forward_search_removes_a_candidate_that_a_later_one_replaces():
    def significance(model, candidate):
        return 0.02 if candidate else 0.9 if 1 in model else 0.01

    assert moves(2, Search(0.1, 0.05, forward=True), significance) == ([1], ["+0", "+1", "-0"])


def test_a_search_that_goes_in_a_circle_ends_at_a_model_that_it_has_seen():
    assert moves(1, Search(0.1, 0.5), lambda model, each: 0.3) == ([0], ["-0", "+0", "-0", "+0"])
