"""Study files, the result store and the parallel driver."""
