import pandas as pd

ROWS = 1_000_000


def reading(rng, folder, **spelling):
    index = pd.date_range("2020-01-01", periods=ROWS, freq="s", name="time")
    path = f"{folder}/table.csv"
    pd.DataFrame(20 * rng.normal(size=(ROWS, 5)), index, list("abcde")).to_csv(path, **spelling)
    return {}, lambda: pd.read_csv(path, index_col="time", parse_dates=True, date_format=spelling.get("date_format"))


def csv_rounded(rng, folder):
    return reading(rng, folder, float_format="%.3f")


def csv_full(rng, folder):
    return reading(rng, folder)


def csv_european_dates(rng, folder):
    return reading(rng, folder, float_format="%.3f", date_format="%d.%m.%Y %H:%M:%S")
