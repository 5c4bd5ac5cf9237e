"""Config, grids and tables: from a sweep as written to its rows."""
