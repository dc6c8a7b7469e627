"""What the panels of the Benchmark and Allocate jobs are built from: charts, and lists of rows."""
