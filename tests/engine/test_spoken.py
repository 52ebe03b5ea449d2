import pytest

from rulebook.spoken import aloud, spelled, train_number


@pytest.mark.parametrize(
    ("number", "said"),
    [
        ("413", "fyra tretton"),
        ("1009", "tio nollnio"),
        ("41465", "fyra fjorton sextiofem"),
        ("20", "tjugo"),
    ],
)
def test_train_numbers_are_read_in_pairs(number, said):
    assert train_number(number) == said


def test_signals_and_figures_are_spelled():
    assert spelled("Tmo 321") == "Tango-Mike-Oscar-trea-tvåa-ett"
    assert spelled("22,5") == "tvåa-tvåa-komma-femma"


def test_a_whole_sentence():
    assert aloud("Tåg 413 får passera signal Å 1/5 kl. 00.02. Km 3.2–4.1") == (
        "Tåg fyra tretton får passera signal Åke-ett-genom-femma klockan nollnoll och nolltvå. "
        "Km trea-komma-tvåa till fyra-komma-ett"
    )
