"""The names of US counties, and which are proposed for a home."""

import csv

import pytest

from custom_components.same_receiver.places import is_doubtful, load_places
from custom_components.same_receiver.places.counties import (
    BORDER,
    OUTLINES,
    counties_near,
)
from custom_components.same_receiver.places.retired import SUCCESSORS
from custom_components.same_receiver.settings.countries import UNITED_STATES

PLACES = load_places(UNITED_STATES)

TOWNS = {
    "Oklahoma City": (35.4676, -97.5164, "Oklahoma County, OK"),
    "Bowling Green": (41.3748, -83.6513, "Wood County, OH"),
    "Joplin": (37.0842, -94.5133, "Jasper County, MO"),
    "Tuscaloosa": (33.2098, -87.5692, "Tuscaloosa County, AL"),
    "Chicago": (41.8781, -87.6298, "Cook County, IL"),
    "Harlem": (40.8116, -73.9465, "New York County, NY"),
    "Washington": (38.9072, -77.0369, "District of Columbia, DC"),
    "Miami": (25.7617, -80.1918, "Miami-Dade County, FL"),
    "Seattle": (47.6062, -122.3321, "King County, WA"),
    "Broomfield": (39.9400, -105.0520, "Broomfield County, CO"),
    "Las Cruces": (32.3199, -106.7637, "Doña Ana County, NM"),
    "Hartford": (41.7658, -72.6734, "Hartford County, CT"),
    "Pine Ridge": (43.0255, -102.5563, "Oglala Lakota County, SD"),
    "Bedford": (37.3343, -79.5231, "Bedford County, VA"),
    "Clifton Forge": (37.8162, -79.8245, "Alleghany County, VA"),
    "La Jolla": (32.8473, -117.2742, "San Diego County, CA"),
    "Anchorage": (61.2181, -149.9003, "Anchorage Municipality, AK"),
    "Utqiagvik": (71.2906, -156.7886, "North Slope Borough, AK"),
    "Emmonak": (62.7778, -164.5231, "Kusilvak Census Area, AK"),
    "Petersburg": (56.8125, -132.9556, "Petersburg Borough, AK"),
    "Adak": (51.8800, -176.6581, "Aleutians West Census Area, AK"),
    "Attu, past the date line": (52.9, 173.1, "Aleutians West Census Area, AK"),
    "Hilo": (19.7074, -155.0885, "Hawaii County, HI"),
    "Bayamón": (18.3700, -66.1650, "Bayamón Municipio, PR"),
    "Charlotte Amalie": (18.3419, -64.9307, "St. Thomas Island, VI"),
    "Hagåtña": (13.4757, 144.7489, "Guam, GU"),
    "Garapan": (15.2075, 145.7210, "Saipan Municipality, MP"),
    "Pago Pago": (-14.2756, -170.7020, "Eastern District, AS"),
}
SHORES = {
    "Nahant": (42.4265, -70.9189, "Essex County, MA"),
    "Laie": (21.6455, -157.9225, "Honolulu County, HI"),
    "Key West": (24.5551, -81.7800, "Monroe County, FL"),
    "Ocracoke": (35.1146, -75.9810, "Hyde County, NC"),
    "Grand Isle": (29.2366, -89.9873, "Jefferson Parish, LA"),
    "Tangier": (37.8262, -75.9916, "Accomack County, VA"),
    "Mackinac Island": (45.8492, -84.6189, "Mackinac County, MI"),
    "Put-in-Bay": (41.6542, -82.8207, "Ottawa County, OH"),
    "Avalon": (33.3428, -118.3282, "Los Angeles County, CA"),
    "Shishmaref": (66.2560, -166.0700, "Nome Census Area, AK"),
}
BORDER_TOWNS = {
    "San Ysidro": (32.5549, -117.0443, "San Diego County, CA"),
    "Calexico": (32.6789, -115.4989, "Imperial County, CA"),
    "El Paso": (31.7587, -106.4869, "El Paso County, TX"),
    "Laredo": (27.5064, -99.5075, "Webb County, TX"),
    "Brownsville": (25.9017, -97.4975, "Cameron County, TX"),
    "Point Roberts": (48.9854, -123.0780, "Whatcom County, WA"),
    "Detroit": (42.3314, -83.0458, "Wayne County, MI"),
    "Niagara Falls": (43.0945, -79.0567, "Niagara County, NY"),
    "Calais": (45.1890, -67.2786, "Washington County, ME"),
    "Cruz Bay": (18.3313, -64.7937, "St. John Island, VI"),
}
NO_COUNTY = {
    "the core's default": (0, 0),
    "onboarding's default": (52.3731339, 4.8903147),
    "the demo's default": (32.87336, 117.22743),
    "the sample location": (32.87336, -117.22743),
    "the North Pole": (90, 180),
    "the Gulf": (27.0, -90.0),
    "Lake Michigan": (43.5, -87.1),
    "12 km off Miami Beach": (25.79, -80.0),
    "Mexico City": (19.4326, -99.1332),
    "Tijuana": (32.5320, -117.0370),
    "Playas de Tijuana": (32.5200, -117.1200),
    "Mexicali": (32.6519, -115.4683),
    "Ciudad Juárez": (31.7386, -106.4870),
    "Nuevo Laredo": (27.4763, -99.5164),
    "Tsawwassen": (49.0164, -123.0833),
    "White Rock": (49.0253, -122.8029),
    "Sault Ste. Marie, Ontario": (46.5219, -84.3461),
    "Windsor": (42.3149, -83.0364),
    "Fort Erie": (42.9050, -78.9330),
    "Cornwall": (45.0213, -74.7303),
    "Stewart": (55.9383, -129.9911),
    "West End, Tortola": (18.3880, -64.6990),
}
HOMES = TOWNS | SHORES | BORDER_TOWNS


def names_near(latitude, longitude):
    return [PLACES[code] for code in counties_near(latitude, longitude)]


@pytest.mark.parametrize("home", HOMES)
def test_a_homes_own_county_comes_first(home):
    latitude, longitude, county = HOMES[home]
    assert names_near(latitude, longitude)[0] == county


@pytest.mark.parametrize("place", NO_COUNTY)
def test_a_home_in_no_county_gets_no_proposal(place):
    assert counties_near(*NO_COUNTY[place]) == []


@pytest.mark.parametrize(
    ("latitude", "codes"),
    [
        # Cleveland County's northern line is at 35.377, and 5 km is 0.045 degrees.
        (35.43, ["040109"]),
        (35.41, ["040109", "040027"]),
        (35.35, ["040027", "040109"]),
        (35.32, ["040027"]),
    ],
)
def test_a_neighbor_is_proposed_within_three_miles(latitude, codes):
    assert counties_near(latitude, -97.45) == codes


def test_neighbors_come_nearest_first_from_any_state():
    # In Colorado, 1 km from New Mexico and 3 km from Utah.
    assert names_near(37.008, -109.011) == [
        "Montezuma County, CO",
        "San Juan County, NM",
        "San Juan County, UT",
        "Apache County, AZ",
    ]


def test_a_city_inside_a_county_comes_before_it():
    assert names_near(38.0293, -78.4767) == [
        "Charlottesville city, VA",
        "Albemarle County, VA",
    ]


def test_a_city_that_the_atlas_simplified_to_a_line_is_still_proposed():
    assert "Falls Church city, VA" in names_near(38.8823, -77.1711)


@pytest.mark.parametrize(
    "home", [(61.1308, -146.3483), (62.1092, -145.5464)], ids=["Valdez", "Glennallen"]
)
def test_a_retired_code_is_proposed_after_all_its_successors(home):
    assert counties_near(*home) == ["002063", "002066", "002261"]


def test_every_code_that_can_be_proposed_has_a_name():
    with OUTLINES.open(encoding="utf-8", newline="") as file:
        outlined = {row["code"] for row in csv.DictReader(file)} - {BORDER}
    successors = {code for codes in SUCCESSORS.values() for code in codes}
    assert len(outlined) == 3231
    assert outlined | successors | set(SUCCESSORS) <= set(PLACES)
    assert not successors & set(SUCCESSORS)


@pytest.mark.parametrize(
    ("code", "name"),
    [
        ("002063", "Chugach Census Area, AK"),
        ("002066", "Copper River Census Area, AK"),
        ("002261", "Valdez-Cordova Census Area (old code), AK"),
        ("002270", "Wade Hampton Census Area (old code), AK"),
        ("012025", "Dade County (old code), FL"),
        ("046102", "Oglala Lakota County, SD"),
        ("046113", "Shannon County (old code), SD"),
        ("051515", "Bedford city (old code), VA"),
    ],
)
def test_retired_codes_keep_their_names_beside_their_successors(code, name):
    assert PLACES[code] == name


@pytest.mark.parametrize(
    ("area", "typed", "doubtful"),
    [
        ("046113", ["046113"], True),
        ("146113", ["146113"], True),
        ("046113", ["46113, 46102"], False),
        ("046102", ["046102"], False),
        ("002261", ["002261", "002063"], True),
        ("002261", ["002063", "002066", "002261"], False),
        # The weather service does not send Connecticut's planning regions.
        ("009110", ["009110"], True),
    ],
)
def test_a_code_that_stations_may_not_send_is_doubtful(area, typed, doubtful):
    assert is_doubtful(area, typed, UNITED_STATES, PLACES) is doubtful
