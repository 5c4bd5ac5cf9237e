"""The parameters that the theory takes into account."""

IN_COURSE = frozenset({
    "disease", "R0", "pi", "doubling_time", "immune", "reporting", "report_delay", "coverage",
    "trace_delay", "direction", "recursive", "app_share", "app_delay",
})  # fmt: skip
# Early growth is that of the time once reports have begun, whatever the start_day.
IN_EARLY_GROWTH = IN_COURSE | {
    "asymptomatic", "asymptomatic_infectiousness", "superspreading_k", "report_delay_sd",
    "start_day", "window", "app_holders", "quarantine", "adherence", "test", "test_sensitivity",
    "test_day", "test_delay", "monitoring", "leak",
}  # fmt: skip
