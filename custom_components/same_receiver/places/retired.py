"""The codes of US counties that were renamed, split or merged since 1997.

Connecticut's counties are not here. The Census Bureau replaced them with planning
regions in 2022, but the National Weather Service still warns by county.
"""

from typing import Final

# For each retired code, the counties that now cover its ground.
SUCCESSORS: Final = {
    "002201": ("002198", "002130", "002275"),  # Prince of Wales-Outer Ketchikan, 2008
    "002232": ("002105", "002230"),  # Skagway-Hoonah-Angoon, 2007
    "002261": ("002063", "002066"),  # Valdez-Cordova, 2019
    "002270": ("002158",),  # Wade Hampton, 2015
    "002280": ("002195", "002275", "002198"),  # Wrangell-Petersburg, 2008
    "012025": ("012086",),  # Dade, 1997
    "030113": ("030067", "030031"),  # Yellowstone National Park, 1997
    "046113": ("046102",),  # Shannon, 2015
    "051515": ("051019",),  # Bedford city, 2013
    "051560": ("051005",),  # Clifton Forge, 2001
}
