"""From a sweep to its table, for any process.

A *sweep* has a *block* of rows for each network, method and n. Each block has the sweep's
list of *points*. A *task* is part of a block within one scenario, and is what a method runs.
A *job* is the tasks of one process of the workflow.
"""
