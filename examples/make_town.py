"""Write town.csv beside this file: 1,000 households of four, and friendships between them."""

import itertools
from pathlib import Path

import numpy as np
import pandas as pd

HOUSEHOLDS, SIZE = 1000, 4

people = np.arange(HOUSEHOLDS * SIZE)
at_home = [pair for home in people.reshape(-1, SIZE) for pair in itertools.combinations(home, 2)]
friends = np.random.default_rng(1).permutation(people).reshape(-1, 2)
contacts = pd.DataFrame([*at_home, *friends], columns=["from", "to"])
contacts.to_csv(Path(__file__).with_name("town.csv"), index=False)
