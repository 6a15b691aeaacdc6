"""The tables of `kap`."""

from rocstata.core.arrays import Floats
from rocstata.core.distributions import normal_cdf
from rocstata.core.inference.kappa import Kappa
from rocstata.render.numbers import formatted, plain
from rocstata.render.text import ending_at
from rocstata.render.wording import Style


def weight_lines(weights: Floats) -> list[str]:
    rows = ("".join(formatted(weight, "%9.4f") for weight in row) for row in weights.tolist())
    return ["", "Ratings weighted by:", *rows]


def kappa_table(found: Kappa, style: Style) -> list[str]:
    second = "agreement" if style.wording.capital_titles else "Agreement"
    titles = ("Agreement", second, "Kappa", style.wording.standard_error, "Z", "Prob>Z")
    cells = (
        *(f"{100 * share:.2f}%" for share in (found.observed, found.expected)),
        plain(found.kappa, "%9.4f"),
        plain(found.null_error, "%9.4f"),
        plain(found.z, "%9.2f"),
        plain(normal_cdf(-found.z), "%9.4f"),
    )
    return [
        "",
        ending_at((21, "Expected")),
        ending_at(*zip((9, 21, 31, 43, 53, 65), titles, strict=True)),
        "-" * 65,
        ending_at(*zip((8, 20, 31, 42, 53, 65), cells, strict=True)),
    ]
