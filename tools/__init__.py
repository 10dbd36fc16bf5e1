"""What the tests, the benchmarks and `make` share: peers, random calls, a browser and the generators."""
