"""Several files give what the one Dataset gives that they were cut from."""

import itertools
import os
import random
import zipfile
from pathlib import Path

import numpy as np
import pytest
import xarray as xr
from hypothesis import HealthCheck, given, settings, strategies as st

from psat_plugin._files.grids import chunks

DAYS = "days since 1850-01-01"
#: For each variable, the times at which its files begin and end.
CUTS = {"tas": [0, 4, 8, 12], "huss": [0, 1, 7, 12], "ps": [0, 6, 11, 12]}
NINE = [f"{name}_{start:02}.nc" for name, cuts in CUTS.items() for start in cuts[:-1]]


def model():
    """As CMIP has it, with a calendar of 360 days."""
    generator, dims = np.random.default_rng(0), ("time", "lat", "lon")

    def field(low, high, units, name):
        values = generator.uniform(low, high, (12, 3, 4)).astype("f4")
        return dims, values, {"units": units, "standard_name": name}

    days = 30.0 * np.arange(12) + 54015
    return xr.Dataset(
        {
            "tas": field(290, 300, "K", "air_temperature"),
            "huss": field(0.004, 0.008, "1", "specific_humidity"),
            "ps": field(9e4, 1e5, "Pa", "surface_air_pressure"),
            "time_bnds": (("time", "bnds"), np.c_[days - 15, days + 15]),
        },
        {
            "time": ("time", days, {"units": DAYS, "calendar": "360_day", "bounds": "time_bnds"}),
            "lat": ("lat", [-10.1, 0, 10.1], {"units": "degrees_north"}),
            "lon": ("lon", [0, 90, 180, 270.0], {"units": "degrees_east"}),
            "height": ((), 2.0, {"units": "m", "standard_name": "height", "positive": "up"}),
        },
        {"source_id": "A"},
    )


MODEL = model()


def piece(name, start=0, stop=12):
    part = MODEL[[name, "time_bnds"]].isel(time=slice(start, stop)).copy(deep=True)
    return (part.drop_vars("height") if name == "ps" else part).assign_attrs(variable_id=name)


@pytest.fixture(autouse=True)
def nine(psat):
    for name, cuts in CUTS.items():
        for start, stop in itertools.pairwise(cuts):
            piece(name, start, stop).to_netcdf(f"{name}_{start:02}.nc")


def computed(psat, *arguments):
    said = psat("compute", *arguments, "wet_bulb", "-o", "out.nc", "--force").stderr
    result = xr.load_dataset("out.nc", decode_times=False)
    os.remove("out.nc")
    return result, said


def refusal(psat, *arguments):
    before = sorted(os.listdir())
    said = psat("compute", *arguments, "wet_bulb", "-o", "out.nc", status=1).stderr
    assert sorted(os.listdir()) == before
    return said


def assert_whole(result, source=MODEL):
    assert result.wet_bulb.values.tobytes() == source.psat.wet_bulb().values.tobytes()
    np.testing.assert_array_equal(result.time, source.time)
    np.testing.assert_array_equal(result.time_bnds, source.time_bnds)


@pytest.mark.parametrize("seed", range(4))
def test_nine_files_in_any_order_give_the_bits_of_the_merged_dataset(psat, monkeypatch, seed):
    monkeypatch.setattr(chunks, "_CHUNK", [5, 30, 60, 1000][seed])
    result, said = computed(psat, *random.Random(seed).sample(NINE, 9))
    assert_whole(result)
    assert (result.time.calendar, result.height, result.source_id) == ("360_day", 2, "A")
    assert "variable_id" not in result.attrs
    assert "Warning" not in said


def test_patterns_are_expanded_and_a_file_counts_once(psat):
    result, said = computed(psat, "tas_*.nc", "hus?_*.nc", "ps_[01]*.nc", "./tas_04.nc")
    assert_whole(result)
    assert "Warning" not in said
    assert "No file matches hurs_*.nc" in refusal(psat, "tas_*.nc", "hurs_*.nc")
    assert "no file hurs.nc" in refusal(psat, "tas_*.nc", "hurs.nc")
    assert (
        "would harm ps_06.nc"
        in psat("compute", "*.nc", "-o", "ps_06.nc", "--force", status=1).stderr
    )


def test_a_quantity_is_never_taken_for_a_file(psat):
    Path("wet_bulb").touch()
    assert_whole(computed(psat, "*.nc")[0])
    assert "Did you mean 'vpd'" in psat("compute", "tas_00.nc", "vdp", status=2).stderr


def test_tables_are_not_combined(psat):
    Path("in.csv").write_text("T (degC)\n20\n")
    assert "in.csv is a table" in psat("compute", "tas_00.nc", "in.csv", status=2).stderr


def test_inspect_takes_them_too(psat):
    rows = [line.split() for line in psat("inspect", "*.nc", "wet_bulb").stdout.splitlines()]
    assert {row[0] for row in rows if "yes" in row} == set(CUTS)


def test_the_members_of_an_archive_are_combined(psat):
    with zipfile.ZipFile("all.zip", "w") as archive:
        for name in NINE:
            archive.write(name)
    assert_whole(computed(psat, "all.zip")[0])


def test_each_file_may_have_its_own_clock_names_and_order(psat):
    part = piece("tas", 4, 8)
    hours = {"units": "hours since 2000-01-01", "calendar": "360_day", "bounds": "time_bnds"}
    part["time_bnds"] = (part.time_bnds - 54000) * 24
    part["time"] = "time", ((part.time.values - 54000) * 24).astype("i4"), hours
    part["lat"] = part.lat.astype("f4")
    part = part.rename(lat="latitude", time="valid_time", bnds="nv").transpose(..., "latitude")
    part.isel(valid_time=slice(None, None, -1)).to_netcdf("tas_04.nc")
    result, said = computed(psat, "*.nc")
    assert_whole(result)
    assert "Warning" not in said


def test_files_of_one_time_each_without_its_dimension(psat):
    for step in range(12):
        MODEL.isel(time=step).to_netcdf(f"step{step}.nc")
    result, said = computed(psat, "step*.nc")
    assert_whole(result)
    assert "Warning" not in said


def test_each_file_is_unpacked_by_its_own_factors(psat):
    for start, offset in ((0, 295.0), (4, 280.0), (8, 300.0)):
        packing = {"dtype": "i2", "scale_factor": 0.001, "add_offset": offset, "_FillValue": -32768}
        piece("tas", start, start + 4).to_netcdf(f"tas_{start:02}.nc", encoding={"tas": packing})
    result, _ = computed(psat, "*.nc", "--keep", "tas")
    np.testing.assert_allclose(result.tas, MODEL.tas, atol=0.001)
    np.testing.assert_allclose(result.wet_bulb, MODEL.psat.wet_bulb(), atol=0.001)


def test_a_file_without_an_input_adds_neither_times_nor_a_height(psat):
    wind = piece("tas").rename(tas="uas").assign_coords(height=MODEL.height.copy(data=10.0))
    wind.uas.attrs = {"units": "m s-1"}
    wind.assign_coords(time=wind.time.copy(data=wind.time + 1)).to_netcdf("uas.nc")
    result, said = computed(psat, "*.nc")
    assert_whole(result)
    assert result.height == 2
    assert "No input is in 'uas.nc'" in said
    assert "Warning" not in said


def test_inputs_at_two_heights_are_warned_of(psat):
    piece("huss").assign_coords(height=MODEL.height.copy(data=10.0)).to_netcdf("high.nc")
    result, said = computed(psat, "tas*", "ps*", "high.nc")
    assert "'tas' is at height 2 m, but 'huss' is at height 10 m" in said
    assert result.height == 2


def test_times_that_overlap_are_taken_once_if_they_agree(psat):
    piece("tas", 2, 8).to_netcdf("tas_04.nc")
    result, said = computed(psat, "*.nc")
    assert_whole(result)
    assert (
        "tas_00.nc and tas_04.nc both have 'tas' at 2 times from 2000-03-16 to 2000-04-16" in said
    )
    other = piece("tas", 2, 8)
    other.tas[1, 0, 0] += 0.01
    other.to_netcdf("tas_04.nc")
    assert "2000-04-16, with different values" in refusal(psat, "*.nc")


def test_times_that_one_input_lacks_are_kept_and_warned_of(psat):
    os.remove("tas_04.nc")
    result, said = computed(psat, "*.nc")
    assert "Warning: 'tas' lacks 4 times from 2000-05-16 to 2000-08-16" in said
    assert_whole(result, MODEL.assign(tas=MODEL.tas.where(np.arange(12)[:, None, None] // 4 != 1)))


def test_a_period_that_all_lack_is_warned_of(psat):
    for start in (0, 8):
        MODEL.isel(time=slice(start, start + 4)).to_netcdf(f"all{start}.nc")
    assert "No file has a time between 2000-04-16 and 2000-09-16" in computed(psat, "all*")[1]


def test_two_frequencies_are_warned_of(psat):
    for start in (0, 1):
        MODEL.isel(time=slice(start, None, 2)).to_netcdf(f"all{start}.nc")
    result, said = computed(psat, "all*")
    assert_whole(result)
    assert "cover the same period at different times" in said


def test_inputs_that_share_no_time_are_refused(psat):
    said = refusal(psat, "tas_00.nc", "huss_07.nc", "ps*")
    assert "share no time: 'tas' has 4 times from 2000-01-16 to 2000-04-16" in said


def with_attrs(name, **attrs):
    return lambda part: part.assign({name: part[name].assign_attrs(attrs)})


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda p: p.assign(lon=p.lon.copy(data=p.lon + 1)), "4 values from 1 to 271"),
        (lambda p: p.isel(lat=[0, 1]), "differ in 'lat'"),
        (lambda p: p.isel(lat=[2, 1, 0]), "from 10.1 to -10.1"),
        (with_attrs("time", calendar="noleap"), "tas_04.nc has the calendar 'noleap'"),
        (with_attrs("time", units="months since 1850-01-01"), "one unit of time"),
        (with_attrs("tas", units="degC"), "'K' in tas_00.nc, but in 'degC' in tas_04.nc"),
        (lambda p: p.isel(time=[0, 1, 1, 2]), "repeated"),
        (lambda p: p.isel(lon=0, drop=True), "('time', 'lat') in tas_04.nc"),
    ],
)
def test_a_file_that_does_not_fit_is_named(psat, change, words):
    change(piece("tas", 4, 8)).to_netcdf("tas_04.nc")
    assert words in refusal(psat, "*.nc")


def test_one_unit_may_be_spelled_in_two_ways(psat):
    with_attrs("tas", units="kelvin")(piece("tas", 4, 8)).to_netcdf("tas_04.nc")
    assert_whole(computed(psat, "*.nc")[0])


def test_a_wrong_unit_in_one_file_can_be_corrected(psat):
    with_attrs("tas", units="degC")(piece("tas", 4, 8)).to_netcdf("tas_04.nc")
    result, said = computed(psat, "*.nc", "--units", "tas=K")
    assert_whole(result)
    assert "in the unit that you gave" in said


def test_another_run_is_warned_of(psat):
    piece("tas", 4, 8).assign_attrs(source_id="B").to_netcdf("tas_04.nc")
    assert "source_id is 'A' and 'B'" in computed(psat, "*.nc")[1]


def test_another_grid_under_other_names_is_not_crossed(psat):
    part = piece("huss").rename(lat="y", lon="x")
    part.assign(x=part.x + 1, y=part.y + 1).to_netcdf("other.nc")
    assert "in other.nc lies on 'y' (3 values from -9.1" in refusal(psat, "tas*", "ps*", "other.nc")


def test_a_humidity_on_the_lower_levels_only(psat):
    level = ("level", [1000.0, 850, 500], {"units": "millibar"})
    aloft = MODEL[["tas", "huss"]].drop_vars("height").rename(tas="air", huss="shum")
    aloft = aloft.expand_dims(level=3, axis=1).assign_coords(level=level)
    aloft[["air"]].to_netcdf("air.nc")
    aloft[["shum"]].isel(level=[0, 1]).to_netcdf("shum.nc")
    result, said = computed(psat, "shum.nc", "air.nc")
    assert "'shum' has only 2 of the 3 levels" in said
    np.testing.assert_array_equal(result.wet_bulb, aloft.psat.wet_bulb().where(aloft.level > 500))


@settings(max_examples=12, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.data())
def test_any_cuts_give_the_right_value_wherever_all_inputs_have_one(psat, data):
    names, covered = [], []
    for name in CUTS:
        spans = st.tuples(st.integers(0, 11), st.integers(1, 12))
        covered.append(np.zeros(12, bool))
        for start, length in data.draw(st.lists(spans, min_size=1, max_size=3, unique=True)):
            names.append(f"{name}-{start}-{length}.nc")
            piece(name, start, start + length).to_netcdf(names[-1])
            covered[-1][start : start + length] = True
    names, in_all, in_any = (
        data.draw(st.permutations(names)),
        np.all(covered, 0),
        np.any(covered, 0),
    )
    if not in_all.any():
        assert "share no time" in refusal(psat, *names)
        return
    result, said = computed(psat, *names)
    expected = MODEL.psat.wet_bulb().where(in_all[:, None, None])[in_any]
    np.testing.assert_array_equal(result.wet_bulb, expected)
    np.testing.assert_array_equal(result.time, expected.time)
    assert ("lacks" in said) == (in_any != in_all).any()


def test_inputs_on_two_pressure_levels_are_refused(psat):
    for name, level in (("tas", 850.0), ("huss", 500.0)):
        plev = (), level, {"units": "hPa", "standard_name": "air_pressure"}
        piece(name).drop_vars("height").assign_coords(plev=plev).to_netcdf(f"level{name}.nc")
    assert "'huss' is at plev 500 hPa" in refusal(psat, "level*", "ps*")


def test_members_that_do_not_belong_together_are_not_combined(psat):
    piece("ps").isel(lat=[0]).to_netcdf("other.nc")
    with zipfile.ZipFile("all.zip", "w") as archive:
        archive.write("tas_00.nc")
        archive.write("other.nc")
    assert "member 'tas_00.nc' was read" in psat("inspect", "all.zip", "wet_bulb").stderr


def on_model_levels():
    terms = {"formula_terms": "ap: ap b: b ps: ps", "positive": "down"}
    kind = {"standard_name": "atmosphere_hybrid_sigma_pressure_coordinate"}
    fields = {"ta": MODEL.tas, "hus": MODEL.huss}
    aloft = MODEL.drop_vars(["tas", "huss"]).assign(
        **{name: field.expand_dims(lev=2, axis=1) for name, field in fields.items()},
        ap=("lev", [0.0, 1000], {"units": "Pa"}),
        b=("lev", [0.99, 0.9]),
    )
    return aloft.drop_vars("height").assign_coords(lev=("lev", [0.99, 0.91], terms | kind))


def test_the_surface_pressure_of_model_levels_is_joined_and_checked(psat):
    aloft = on_model_levels()
    for step in range(12):
        aloft.isel(time=step).to_netcdf(f"step{step}.nc")
    result, said = computed(psat, "step*.nc")
    assert_whole(result, aloft)
    assert (result.b.dims, "Warning" in said) == (("lev",), False)
    with_attrs("ps", units="hPa")(aloft.isel(time=5)).to_netcdf("step5.nc")
    assert "'hPa' in step5.nc" in refusal(psat, "step*.nc")


def test_stations_that_differ_in_their_seventh_digit_are_not_paired(psat):
    for name, station in ("tas", 6158350), ("huss", 6158351), ("ps", 6158350):
        piece(name).expand_dims(station=[station]).to_netcdf(f"one_{name}.nc")
    assert "The files differ in 'station'" in refusal(psat, "one_*.nc")


def test_a_result_is_labelled_with_the_scale_that_it_was_computed_on(psat):
    for name, label in ("tas", "IPTS-48"), ("huss", "IPTS-68"):
        piece(name).assign_coords(temperature_scale=label).to_netcdf(f"one_{name}.nc")
    result, _ = computed(psat, "one_*.nc", "ps_*.nc")
    assert result.temperature_scale.item() == result.wet_bulb.reference_scale


def station(name, values, days=None, dim="x", **attrs):
    """A file with a temperature along `dim`, or at these `days`."""
    coords = {} if days is None else {"time": ("time", days, {"units": DAYS})}
    variable = ("time" if coords else dim, values, {"units": "K", **attrs})
    xr.Dataset({"tas": variable}, coords).to_netcdf(name)


@pytest.mark.parametrize(
    ("second", "words"),
    [
        ({"values": [290.0, 295.0]}, "No time tells them apart"),
        ({"values": [290.0]}, "has 2 values in a.nc, and 1 in b.nc"),
        ({"values": [290.0, 291.0], "dim": "y"}, "hold it alike"),
    ],
)
def test_files_without_a_time_must_agree(psat, second, words):
    station("a.nc", [290.0, 291.0])
    station("b.nc", **second)
    assert words in psat("compute", "a.nc", "b.nc", "-o", "out.nc", status=1).stderr
    assert words in psat("inspect", "a.nc", "b.nc", status=None).output


def test_pieces_that_say_different_things_of_a_variable_are_warned_of(psat):
    station("a.nc", [290.0], [0], cell_methods="time: point")
    station("b.nc", [291.0], [1], cell_methods="time: mean")
    assert "has the cell_methods" in psat("compute", "a.nc", "b.nc", "-o", "out.nc").stderr


@pytest.mark.parametrize(
    ("origin", "hours"),
    [
        *(("1850-01-01 06", 6), ("1850-1-1T06Z", 6), ("1850-01-01  06:30:0.0 UTC", 6.5)),
        *(("1850-01-01 06:00:00 0:00", 6), ("1850-01-01 0:0:0 -6:00", 6), ("1850-1-1 0 -6", 6)),
        *(("1850-01-01T12:00+0530", 6.5), ("1850-01-01 06:00:00 +0000 UTC", 6)),
        *(("1850-01-01, 06:00 (UT)", 6), ("1850-01-01-06:00:00", 6)),
    ],
)
def test_the_hour_and_the_zone_of_a_clocks_start_count(psat, origin, hours):
    part = piece("huss")
    part["time_bnds"] = part.time_bnds * 24 - hours
    attrs = part.time.attrs | {"units": f"hours since {origin}"}
    part.assign_coords(time=("time", part.time.values * 24 - hours, attrs)).to_netcdf("hours.nc")
    result, said = computed(psat, "tas*", "ps*", "hours.nc")
    np.testing.assert_array_equal(result.wet_bulb, MODEL.psat.wet_bulb())
    assert "Warning" not in said


@pytest.mark.parametrize("rest", ["00:00 CST", "00:00:00 6:00", "noon"])
def test_a_start_in_an_unknown_zone_is_not_compared_with_others(psat, rest):
    with_attrs("time", units=f"{DAYS} {rest}")(piece("tas", 4, 8)).to_netcdf("tas_04.nc")
    assert "one unit of time" in refusal(psat, "*.nc")


@pytest.mark.parametrize("offsets", [{}, {"units": "s"}], ids=["dated", "bare"])
def test_daily_files_that_count_from_their_own_midnight(psat, offsets):
    """As ARM's do, whose base_time and time_offset add up to the time."""
    seconds, fields = np.array([0, 43200.0]), MODEL.drop_vars("time_bnds").isel(time=[0, 1])
    for day in (1, 2):
        since = {"units": f"seconds since 1970-01-0{day} 00:00:00 0:00"}
        fields.assign(
            time=("time", seconds, since | {"valid_range": [0, 86400.0]}),
            time_offset=("time", seconds, since | offsets),
            base_time=((), 86400 * (day - 1), {"units": "seconds since 1970-1-1 0:00:00 0:00"}),
        ).to_netcdf(f"day{day}.nc")
    result, said = computed(psat, "day*")
    assert result.time.values.tolist() == (result.base_time + result.time_offset).values.tolist()
    assert result.time.values.tolist() == [0, 43200, 86400, 129600]
    assert "valid_range" not in result.time.attrs
    assert "Warning" not in said


def test_steps_of_a_forecast_in_hours_and_in_days(psat):
    """xarray stores a whole number of days as such."""
    for index, hours in enumerate([12, 24, 36]):
        step = np.timedelta64(hours, "h").astype("m8[ns]")
        MODEL.isel(time=index).assign_coords(step=step).to_netcdf(f"step{index}.nc")
    result, said = computed(psat, "step*")
    assert (result.step.values.tolist(), result.step.units) == ([12, 24, 36], "hours")
    assert "Warning" not in said


def test_a_position_in_two_units_is_not_joined_in_silence(psat):
    def flight(*units):
        for start, unit in zip((0, 6), units, strict=True):
            height = "time", np.arange(6.0), {"units": unit}
            MODEL.isel(time=slice(start, start + 6)).assign(alt=height).to_netcdf(f"leg{start}.nc")
        return "leg*"

    assert "'alt' is in 'm' in leg0.nc, but in 'km'" in refusal(psat, flight("m", "km"))
    assert "Warning: 'alt' is in 'm' in" in computed(psat, flight("m", "flight level"))[1]
    assert "Warning" not in computed(psat, flight("m", "meters"))[1]
    assert "Warning" not in computed(psat, flight("degrees_north", "degree_N"))[1]


def test_a_curved_grid_is_compared_under_any_names(psat):
    north, east = np.meshgrid(MODEL.lat, MODEL.lon, indexing="ij")

    def curved(name, lat, lon):
        coords = {lat: (("y", "x"), north, MODEL.lat.attrs), lon: (("y", "x"), east)}
        return piece(name).drop_vars(["lat", "lon"]).rename(lat="y", lon="x").assign_coords(coords)

    for name in ("tas", "ps"):
        curved(name, "lat", "lon").to_netcdf(f"curved_{name}.nc")
    huss = curved("huss", "nav_lat", "longitude")
    huss.transpose(..., "y").to_netcdf("curved_huss.nc")
    result, _ = computed(psat, "curved*")
    assert_whole(result.transpose("time", "y", "x", ...))
    rounded = (huss.nav_lat + 0.004).where(north + east > 0).assign_attrs(MODEL.lat.attrs)
    huss.assign_coords(nav_lat=rounded, longitude=huss.longitude - 360).to_netcdf("curved_huss.nc")
    assert_whole(computed(psat, "curved*")[0])
    huss.isel(y=[2, 1, 0]).to_netcdf("curved_huss.nc")
    assert "from 10.1 to -10.1 degrees_north" in refusal(psat, "curved*")


def test_files_that_all_count_in_one_local_time_are_joined(psat):
    for start, day in ((0, 1), (6, 3)):
        part = MODEL.drop_vars("time_bnds").isel(time=slice(start, start + 6))
        attrs = {"units": f"days since 1850-01-0{day} 00:00 LST", "calendar": "360_day"}
        part.assign(time=("time", part.time.values + 1 - day, attrs)).to_netcdf(f"lst{day}.nc")
    np.testing.assert_array_equal(computed(psat, "lst*")[0].time, MODEL.time)
