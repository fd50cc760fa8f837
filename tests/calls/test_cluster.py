def test_worker_processes_give_the_same_bits_with_a_formulation_from_the_script(python):
    assert (
        python("""
        import numpy as np, xarray as xr, psat_plugin as pp
        from distributed import Client, LocalCluster, get_task_stream

        def main():
            def mine(kelvin):
                return 611 * np.exp(17.3 * (kelvin - 273.15) / (kelvin - 35.9))

            pp.register(pp.Formulation("mine", mine, "IPTS-68", (200, 380), "", ice="wexler1977"))
            rng = np.random.default_rng(0)
            ds = xr.Dataset({
                "tas": (("t", "x"), rng.uniform(240, 320, (8, 5000)), {"units": "K"}),
                "hurs": (("t", "x"), rng.uniform(5, 100, (8, 5000)), {"units": "%"}),
            })

            def results(ds):
                air = {"pressure": "1 atm", "phase": "auto", "enhancement": "wmo"}
                bulb = ds.psat.wet_bulb(formulation="mine", **air)
                return [ds.psat.mine(), ds.psat.slope("ifs"), bulb]

            cluster = LocalCluster(n_workers=2, host="127.0.0.1", dashboard_address="127.0.0.1:0")
            with cluster, Client(cluster) as client:
                with get_task_stream() as building:
                    lazy = results(ds.chunk(t=2))
                same = [a.values.tobytes() == b.values.tobytes() for a, b in zip(lazy, results(ds))]
                workers_know_it = client.run(lambda: "mine" in pp.formulations())
            print(len(building.data), same, list(workers_know_it.values()))

        if __name__ == "__main__":
            main()
    """)
        == "0 [True, True, True] [False, False]"
    )
