"""What the benchmarks add to the platform's own processes: two bare views and a timer that notes its lag."""
