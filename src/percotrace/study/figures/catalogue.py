"""The built-in figures: what each needs and shows. Importing this loads no library."""

from typing import NamedTuple


class Entry(NamedTuple):
    """Its function in `render.DRAWERS` is given the tables of `sweeps`, then those of `optional`.

    A config need not have the optional ones, and None stands for each that it lacks.
    """

    sweeps: tuple[str, ...]
    title: str
    caption: str
    optional: tuple[str, ...] = ()

    @property
    def reads(self) -> tuple[str, ...]:
        return self.sweeps + self.optional


_PAPER_CURVES = ("outbreak_published", "outbreak_simulated")

PAPER_FIGURES = {
    "figure1": Entry(
        (),
        "Figure 1. The tracing process",
        "One infection tree. (a) Some cases report. (b) Reporters infect nobody, and one traces "
        "its infector. (c) Each further contact of the traced case is kept with probability δ.",
    ),
    "figure2": Entry(
        ("kept_fraction",),
        "Figure 2. Contacts made before isolation",
        "The mean share of its k infectious contacts that a case makes before it is traced. "
        "Solid: immediate tracing (Eq. 1). Dotted: tracing with a delay (Eq. 5).",
    ),
    "figure3": Entry(
        ("threshold_immediate",),
        "Figure 3. The threshold under immediate tracing",
        "The least π that gives a giant outbreak, from Eq. 4. In the hatched region no π does.",
    ),
    "figure4": Entry(
        ("threshold_fixed",),
        "Figure 4. The threshold with fixed δ",
        "The least π that gives a giant outbreak, from Eq. 6. In the hatched region no π does.",
    ),
    "figure5": Entry(
        _PAPER_CURVES,
        "Figure 5. Regular and power-law networks",
        "(a) The giant outbreak from Eq. 7 without tracing (dashed) and with it (solid). "
        "(b) Their difference, eff. Marks are simulated means.",
    ),
    "figure6": Entry(
        _PAPER_CURVES,
        "Figure 6. Networks with and without triangles",
        "The giant outbreak from Eq. 11 without tracing (dashed) and with it (solid). The two "
        "networks of a panel have the same degrees. Marks are simulated means.",
    ),
    "figure7": Entry(
        _PAPER_CURVES,
        "Figure 7. Effectiveness with and without triangles",
        "eff (Eq. 8) from Eq. 11, for the networks of Figure 6. Marks are simulated means.",
    ),
    "figure8": Entry(
        (),
        "Figure 8. Percolated triangles",
        "The five ways in which a triangle can look from its infected corner, each with its "
        "probability. Mirror images count as one.",
    ),
}

DAYS_FIGURES = {
    "best_case_to_practice": Entry(
        ("practice_steps",),
        "From the best case to practice",
        "R_eff from the exact theory. Each row keeps the assumptions above it, so the size of a "
        "step depends on their order. The last row is the plan that the other figures call “in "
        "practice”. It is an illustration, fitted to no place.",
    ),
    "quarantine_and_test": Entry(
        ("practice_reproduction", "practice_outcome"),
        "How long to quarantine, and when to test",
        "(a) R_eff from the exact theory. (b, c) Simulated epidemics, with bars of two standard "
        "errors. In a large epidemic, quarantine also shields uninfected people from other cases, "
        "which R_eff does not count. Symptoms are watched for after the quarantine too. The "
        "built-in covid19 transmits early: much of it before a PCR test turns positive, and little "
        "after day 10. With a slower disease, both a test and a longer quarantine can do more.",
    ),
    "reproduction_map": Entry(
        ("days_speed",),
        "How complete and how fast tracing must be",
        "R_eff from the exact theory. Beyond a heavy line it is below 1, and outbreaks shrink.",
        ("practice_reproduction",),
    ),
    "containment_chance": Entry(
        ("days_containment",),
        "The chance of containment",
        "The share of simulated outbreaks that stay small. A few first cases often die out by "
        "chance, even where R_eff is above 1.",
        ("practice_containment",),
    ),
    "daily_incidence": Entry(
        ("days_incidence",),
        "The epidemic, day by day",
        "New infections under plans that each add to the one before. Simulated runs "
        "peak on different days, which makes their mean slightly flatter than the theory. All "
        "marks come from the same runs' draws, so neighbouring marks err in the same direction.",
        ("practice_incidence",),
    ),
    "tracing_direction": Entry(
        ("days_direction", "days_app"),
        "Whom to trace, and by what means",
        "R_eff from the exact theory. Left: backward tracing finds the infector, who tends to have "
        "many contacts, and recursion goes on to that person's other cases. It needs tracers who "
        "look back as far as the infection, which a short window seldom does. Right: a notice by "
        "app needs it at both ends, so a small share does almost nothing. The delay and the "
        "window are those of tracing by hand.",
        ("practice_reproduction",),
    ),
    "tracing_cost": Entry(
        ("days_cost", "days_capacity"),
        "What tracing buys, and what it costs",
        "Simulated means, with bars of two standard errors. The share of people whom tracing "
        "spares stands against the days that uninfected people spend at home. The cost falls again "
        "only where tracing ends the epidemic early. (b) Below some capacity the tracers are "
        "overrun, and most of the gain is lost.",
        ("practice_outcome",),
    ),
    "triangles_and_tracing": Entry(
        ("triangles_generations", "triangles_days"),
        "What triangles do to tracing",
        "The share of cases that tracing averts, against isolation alone, with everyone's number "
        "of contacts fixed. Triangles also shrink the epidemic, and tracing averts more of a "
        "smaller one. So the lower panels compare epidemics of equal size. The horizontal axis "
        "above is no clustering coefficient: even at 1, each contact of a person knows just one of "
        "the others.",
    ),
}

FIGURES = (
    PAPER_FIGURES
    | DAYS_FIGURES
    | {
        "theory_comparison": Entry(
            ("outbreak_published", "outbreak_exact", "outbreak_simulated"),
            "Published formulas, exact theory and simulation",
            "The giant outbreak with tracing, and below it each theory's distance from the "
            "simulated means. Bars are two standard errors. A finite graph rounds off the "
            "threshold, which no large-n theory follows.",
        ),
        "published_error": Entry(
            ("formula_error",),
            "The error of the published formulas",
            "Published minus exact S, over π and δ. Published means Eq. 11 on networks with "
            "triangles, and Eq. 7 on the others.",
        ),
        "convergence": Entry(
            ("finite_size",),
            "Simulation approaches the exact theory",
            "Simulated minus exact S as the graphs grow. Bars are two standard errors.",
        ),
        "effectiveness_split": Entry(
            ("outbreak_exact",),
            "Quarantine and tracing",
            "eff from the exact theory, split into what reporters achieve by staying home and what "
            "tracing their infectors adds.",
        ),
        "three_timings": Entry(
            ("timings_exact", "timings_simulated"),
            "The three timings",
            "The giant outbreak under each timing, and below it what tracing adds to quarantine. "
            "Lines are exact, and marks are simulated means.",
        ),
        "bistability": Entry(
            ("bistable_exact", "bistable_simulated"),
            "Strong tracing is bistable",
            "At high π a single case makes so many tracers that it dies out. Many seeds use up the "
            "tracers, and ignite the outbreak. Past the drop, a finite graph can ignite by chance.",
        ),
        "epidemic_course": Entry(
            ("time_course",),
            "The time course",
            "The share infected by each generation, and below it the new cases in each. Both "
            "include the reporters. Lines are exact, and marks are simulated means.",
        ),
        "optimal_infectiousness": Entry(
            ("optimum_map",),
            "Where tracing helps most",
            "The π at which eff is largest, and below it eff there. On the regular network the "
            "peak is the threshold with tracing. Where no π gives an outbreak, it lies at π = 1.",
        ),
    }
)
