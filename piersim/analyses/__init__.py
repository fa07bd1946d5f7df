"""Pushover, cyclic, time-history and section analyses, and IDA tracing."""
