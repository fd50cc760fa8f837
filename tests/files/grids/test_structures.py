"""Characters, meshes and groups in netCDF."""

import netCDF4
import numpy as np
import pytest


def create(file, name, kind, dims=(), value=1, **attrs):
    variable = file.createVariable(name, kind, dims)
    variable.setncatts(attrs)
    variable[...] = value


@pytest.fixture
def file(psat):
    dataset = netCDF4.Dataset("in.nc", "w")
    for dim, size in {"x": 2, "node": 4, "three": 3}.items():
        dataset.createDimension(dim, size)
    return dataset


def test_single_characters_gain_no_dimension(psat, file):
    with file:
        create(file, "tas", "f4", "x", 290, units="K", grid_mapping="pole")
        create(file, "pole", "S1", value=b"p", grid_mapping_name="rotated_latitude_longitude")
        create(file, "flag", "S1", "x", np.array([b"a", b"b"]))
    psat("compute", "in.nc", "--keep", "flag", "-o", "out.nc")
    with netCDF4.Dataset("out.nc") as out:
        assert list(out.dimensions) == ["x"]
        assert out["flag"][:].tolist() == [b"a", b"b"]
        assert out["pole"].grid_mapping_name == "rotated_latitude_longitude"
        assert out["saturation_vapor_pressure"].grid_mapping == "pole"


def test_an_unstructured_grid_keeps_its_mesh(psat, file):
    parts = {"node_coordinates": "nx", "face_node_connectivity": "corners"}
    with file:
        create(file, "tas", "f4", "x", 290, units="K")
        create(file, "latCell", "f4", "x")
        create(file, "mesh", "i4", cf_role="mesh_topology", **parts)
        create(file, "nx", "f4", "node")
        create(file, "corners", "i4", ("x", "three"))
    psat("compute", "in.nc", "-o", "out.nc")
    with netCDF4.Dataset("out.nc") as out:
        assert {"latCell", "mesh", "nx", "corners"} <= out.variables.keys()


def test_a_group_is_pointed_to_and_keeps_the_place_given_above_it(psat, file):
    with file:
        create(file, "lat", "f4", "x", 52)
        create(file.createGroup("met"), "tas", "f4", "x", 290, units="K")
    assert "--group met" in psat("compute", "in.nc", "-o", "out.nc", status=1).stderr
    psat("compute", "in.nc", "--group", "met", "-o", "out.nc")
    with netCDF4.Dataset("out.nc") as out:
        assert out["lat"][:].tolist() == [52, 52]
