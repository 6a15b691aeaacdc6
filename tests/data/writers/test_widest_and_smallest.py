"""Writing more variables than format 118 holds, and floats whose shortest digits need care."""

import struct

import numpy as np
import pytest

from rocstata.data.dataset import Dataset
from rocstata.data.variable import Variable
from rocstata.data.writers.delimited import delimited_bytes
from rocstata.data.writers.dta import dta_bytes
from tests.data.writers.test_dta_layout import section, strings


def written(value):
    return delimited_bytes(Dataset([Variable("x", np.array([value]), "float")]), header=False).decode()


def test_32768_variables_need_format_119_with_its_wider_counts():
    data = Dataset(strings(f"s{number}", "a") for number in range(32_768))
    data.sorted_by = ("s32767",)
    content = dta_bytes(data)
    assert (section(content, "release"), section(content, "K")) == (b"119", struct.pack("<I", 32_768))
    assert section(content, "sortlist") == struct.pack("<I", 32_768) + bytes(4 * 32_768)


def test_the_smallest_normal_float_is_the_last_to_be_written_short():
    assert written(2.0**-126) == "1.1754944e-38\n"
    assert float(written(2.0**-127)) == 2.0**-127


@pytest.mark.parametrize("sign", [1, -1])
def test_a_float_reads_back_even_where_rounding_twice_would_give_its_neighbour(sign):
    # 7.038531e-26 lies so near the middle of these two floats that, as a double, it rounds to the farther.
    for value in np.array([0x15AE43FD, 0x15AE43FE], np.uint32).view(np.float32) * sign:
        assert np.float32(float(written(float(value)))) == value
