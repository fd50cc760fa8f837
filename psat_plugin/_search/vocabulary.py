"""What people call things. These are data only; `phrases` reads a text against them.

Every entry is in lower case and without separators, and matches a run of whole words:
"dewpoint" is found in ``Dew Point``, ``dew_point`` and ``DewPoint``. "Vapour" is read as "vapor",
and "H2O" as "water vapor". A word that is in none of these lists never counts for a variable.
"""

#: Conventional names. They count as a whole name, or among words that change nothing.
USUAL_NAMES = {
    "temperature": "tas t2m t2 2t air tdry t ta tair temp temperature airtemp airtemperature tmp "
    "tmp2m temp2m temperature2m 2mtemperature trefht tdb drybulb temperatur lufttemperatur",
    "pressure": "p ps sp pa pres press pressure psfc psurf patm pair airpressure surfacepressure "
    "atmospressure atmosphericpressure barometricpressure bp baro qfe luftdruck",
    "dewpoint": "d2m 2d td td2 td2m tdps tdew dp dpt dpt2m dewp dwpt dwpf dwpc",
    "specific_humidity": "q huss hus shum spfh sh2 q2m qv2m qair qrefht",
    "mixing_ratio": "q2 qvapor mr mixr mixingratio humidityratio",
    "vapor_pressure": "e ea vp vap",
    "relative_humidity": "rh r hurs hur rhum relh rh2 rh2m r2 humidity",
    "frostpoint": "tfrost fp",
    "absolute_humidity": "ah",
    "vpd": "vpd vpdf",
    "wet_bulb": "tw twb twet wbt",
    "mole_fraction": "xh2o",
    "dewpoint_depression": "dpd ttd",
}
#: Those of single providers and instruments, which rank after them.
RARER_NAMES = {
    "temperature": "taf atmp tmpf tmpc tmpk airtc airt tavg tmean tmax tmin tmmx tmmn tmk tttu "
    "tt10 tt ttt tbot tre200s0 tre200h0 tre200d0 dbt mx2t mn2t tx tn txk tnk",
    "pressure": "paf stp prs pp10 prestas0 prestah0 pfull pl pmid aps pbot psrf pstat pppp",
    "dewpoint": "t2mdew td10 tde200s0 tde200h0 dew dewt dwpk",
    "specific_humidity": "sphum sph sh qv 2sh qbot",
    "mixing_ratio": "wvmr qv",
    "vapor_pressure": "vpact vpm",
    "relative_humidity": "rhmax rhmin rmax rmin rhrefht rftu rf10 upm ure200s0 ure200h0 ure200d0 "
    "2r hum",
    "frostpoint": "frpt",
    "vpd": "vpdef",
    "wet_bulb": "t2mwet",
    "dew_or_frost_point": "tdtf tftd",
    "dewpoint_depression": "depr",
}
#: Phrases that can mean nothing else.
EXACT_PHRASES = {
    "temperature": "airtemperature airtemp nearsurfacetemperature staticairtemperature "
    "screentemperature temperatureofair temperatureoftheair drybulb lufttemperatur "
    "lufttemp ambienttemperature atmospherictemperature luchttemperatuur temperaturedelair "
    "temperaturadelaire temperaturadoar bulboseco",
    "pressure": "airpressure surfacepressure atmosphericpressure atmospherepressure atmospressure "
    "barometricpressure stationpressure stationpress stnpres stnpress stnpressure "
    "ambientpressure absolutepressure staticpressure luftdruck luchtdruk pressionatmospherique "
    "presionatmosferica pressaoatmosferica",
    "dewpoint": "dewpoint dewpt dewtemp dewtemperature taupunkt dauwpunt pointderosee "
    "puntoderocio pontodeorvalho",
    "specific_humidity": "specifichumidity spechum specifichum spezifischefeuchte",
    "mixing_ratio": "humiditymixingratio vapormixingratio watervapormixingratio humidityratio "
    "mixingratioofwatervapor",
    "vapor_pressure": "vaporpressure vaporpres vaporpress dampfdruck watervaporpressure "
    "vaporpartialpressure watervaporpartialpressure partialpressureofwatervapor",
    "relative_humidity": "relativehumidity relhum relhumidity relativehum relativeairhumidity "
    "relativeatmospherichumidity relativefeuchte relfeuchte luftfeuchte luftfeuchtigkeit "
    "relatievevochtigheid humiditerelative humedadrelativa umidaderelativa umiditarelativa",
    "frostpoint": "frostpoint frostpt",
    "absolute_humidity": "absolutehumidity abshum abshumidity absolutehum absolutefeuchte "
    "vapordensity watervapordensity",
    "vpd": "vaporpressuredeficit pressuredeficit saturationdeficit watervaporpressuredeficit",
    "wet_bulb": "wetbulb feuchttemperatur",
    "mole_fraction": "molefractionofwatervapor molefractionofwater watervapormolefraction "
    "watermolefraction",
    "enthalpy": "airenthalpy enthalpyofair moistairenthalpy enthalpyofmoistair humidairenthalpy "
    "enthalpyofhumidair specificenthalpyofair specificenthalpyofmoistair",
    "degree_of_saturation": "degreeofsaturationofmoistair degreeofsaturationofair",
    "dew_or_frost_point": "deworfrostpoint dewfrostpoint frostdewpoint",
    "dewpoint_depression": "dewpointdepression dewpointtemperaturedepression dewpointspread "
    "taupunktdifferenz",
}
#: Phrases that mean it only if no other word says otherwise, as "soil" does to "temperature".
PLAIN_PHRASES = {
    "temperature": "temperature temperatures temp temperatur temperatura temperatuur",
    "pressure": "pressure press pres barometer druck pression presion pressao pressione",
    "mixing_ratio": "mixingratio massmixingratio mischungsverhaltnis",
    "relative_humidity": "humidity feuchte humidite humedad umidade",
    "mole_fraction": "molefraction vmr",
    "dry_mole_fraction": "drymolefraction dryairmolefraction",
    "enthalpy": "enthalpy specificenthalpy enthalpie",
    "degree_of_saturation": "degreeofsaturation",
}
ROLES = {*EXACT_PHRASES, *PLAIN_PHRASES}

#: Measures that any gas or body can have. Their words must say that they are the air's humidity.
OF_ANYTHING = ("mole_fraction", "dry_mole_fraction", "enthalpy", "degree_of_saturation")
#: Measures that are taken only if no other is there, however well they are described.
LAST_RESORTS = (*OF_ANYTHING, "dew_or_frost_point", "dewpoint_depression")
MASS_RATIOS = {"specific_humidity", "mixing_ratio"}
#: Measures that are temperatures too, and whose names may begin with a T.
IN_KELVIN = ("dewpoint", "frostpoint", "wet_bulb")
#: Words that make a ratio one of moles, and one to the dry gas.
BY_MOLES = {"volume", "volumetric", "byvolume", "molar", "vmr"}
DRY_BASIS = {"dry", "dried", "drybasis"}

#: Names that stand for other things too (rain, radiation, sunshine), so that it takes a unit.
AMBIGUOUS_NAMES = "p sp q r e sh pl aps mr ah fp tt hum tx tn dpd ttd depr"
#: Symbols that, like the plain phrases, do not say what the temperature or the pressure is of.
PLAIN_NAMES = "t tmp tt p"
#: Names that models give to their fields on levels.
NAMES_ON_LEVELS = {"t", "ta", "q", "r", "hus", "hur", "qvapor", "temperature"}

INDEX = "an index, a flag or a change"
PERTURBATION = "a perturbation"
NO_READING = "no thermometer's reading"
SATURATED = "a value at saturation"
OTHER_AIR = "of other air"
ANOTHER_QUANTITY = "another quantity"
SEA_LEVEL = "reduced to sea level"
GAUGE = "a gauge pressure"
CONSTANT = "a constant of the model"
NOT_THE_AIRS = "not the air's pressure"
#: What a variable is, if it has one of these words, in place of the value sought.
SOMETHING_ELSE = {
    "an error or a spread": "error errors err stderr uncertainty uncert unc rmse rms bias std "
    "stdev stddev sd sdev deviation standarddeviation variance covariance spread iqr",
    "an anomaly or a difference": "anomaly anomalies anom departure difference diff differential "
    "tendency trend increment depression residual gradient lapse delta amplitude dynamic minus",
    INDEX: "index flag flags qc quality status count change range offset correction threshold "
    "accuracy precision setpoint sum degreedays drop loss",
    "a potential temperature": "potential theta thetae thetav thta thte thtv tpot pot",
    PERTURBATION: "perturbation pert prime fluctuation basestate",
    NO_READING: "virtual equivalent apparent chill windchill feelslike feels globe wbgt radiant "
    "brightness sonic humidex hmdx utci lifted stagnation recovery totalairtemperature "
    "totaltemperature pitot",
    SATURATED: "saturation saturated sat es esat svp psat pws vpmax qsat",
    OTHER_AIR: "tropopause cloud cloudtop cloudbase lcl maxwind parcel",
    ANOTHER_QUANTITY: "precipitation precip rain rainfall neerslag radiation straling sunshine "
    "wind stress flux totalspecifichumidity totalwater ozone co2 o3 graupel hail moisture battery",
    SEA_LEVEL: "sealevel meansealevel msl mslp slp psl pmsl prmsl mslet mslma qnh qff altimeter "
    "altim alti reduced reduction meereshohe meereshoehe zeeniveau",
    GAUGE: "gauge gage overpressure",
    CONSTANT: "referencepressure reffull refhalf ptop modeltop topofthemodel coefficient "
    "thickness hyam hyai formulaterm",
    NOT_THE_AIRS: "partial water seawater sea soil ice steam",
}
#: Those whose words descriptions also use in passing, so that a CF standard name outweighs them.
ALSO_IN_PASSING = {INDEX, SATURATED, ANOTHER_QUANTITY}
#: Those that matter only to a pressure.
OF_PRESSURES = {SEA_LEVEL, GAUGE, CONSTANT, NOT_THE_AIRS}
#: Those that leave a true temperature or absolute pressure, which lies on the saturation curve.
STILL_VALUES = {SATURATED, OTHER_AIR, SEA_LEVEL, NOT_THE_AIRS}

#: What else has a temperature. `psat` may take it, but it says nothing of the air's humidity.
BODIES = {
    "soil": "soil ground tsoil tsoi tsl tso stl boden erdb erdboden grass road land",
    "skin": "skin skt tsk tskin ts lst canopy leaf vegetation groundorwatersurface radiative",
    "water": "sea sst tos ocean water seawater wtmp lake river wasser steam",
    "ice or snow": "ice snow firn",
    "instrument": "logger panel ptemp instrument internal case body housing board electronics "
    "cell chip cpu heater dome enclosure radsensor",
}
#: Those of them that the air touches, so that it can be saturated at their temperature.
SURFACES = ("water", "skin")

#: Up to this height in metres a sensor counts as at the surface. The pressure is then 0.6 % less.
MAST = 50.0
#: The least and the greatest height in metres of a weather screen.
SCREEN = (1.0, 3.0)
#: Of a field at or near the ground.
AT_THE_SURFACE = (
    "surface sfc surf screen screenlevel referenceheight station stationshoehe stationshohe "
    "heightaboveground nearsurfacetemperature screentemperature groundorwatersurface"
)
#: With one of these and no height, a temperature may be that of the ground itself.
THE_SURFACE_ITSELF = {"surface", "sfc", "surf"}
SURFACE_NAMES = (
    "tas t2 2t trefht mx2t mn2t ps sp psfc psurf aps surfacepressure stationpressure stnpress qfe "
    "2d td2 tdps huss sh2 2sh qrefht q2 hurs rh2 r2 2r rhrefht"
)
NAMES_AT_2_M = (
    "t2m tmp2m temp2m temperature2m 2mtemperature d2m td2m dpt2m t2mdew q2m qv2m rh2m t2mwet"
)
#: Of a field on one of a model's levels.
ALOFT = (
    "isobaric isobaricsurface isbl hybrid hybridsurface hybl sigma sigmasurface modellevel "
    "modellevels modelsurface pressurelevel pressurelevels"
)
#: Where in a building or a plant. Inputs that name different ones are of different air.
SIDES = {
    "indoors": "indoor inside room zone",
    "outdoors": "outdoor outside out",
    **{f"in the {side} air": side for side in ("supply", "return", "mixed", "exhaust")},
    **{f"at the {side}": side for side in ("inlet", "outlet")},
}
EXTREMES = {
    "maximum": "max maximum maximale maxima highest tmax tmmx mx2t tx txk rhmax rmax",
    "minimum": "min minimum minimale minima lowest tmin tmmn mn2t tn tnk rhmin rmin",
    "percentile": "percentile",
}

#: After one of these a description tells how the value was made, and no longer what it is.
HOW_IT_WAS_MADE = (
    "from|using|computed|calculated|derived|based|by(?!.volume)|via|respect|wrt|w.r.t|see|note"
    "|measured.with"
)
#: Words that tell no sensor from another.
NEUTRAL = """
    the of at on for to and or per over above near with is this as de van op am der het
    air atmosphere atmospheric ambient atm aboveground abovesurface abovethesurface agl height
    mean avg ave average averaged instantaneous inst instant smp sample value values data
    meter meters metre metres deg degc degf degk degree degrees celsius kelvin fahrenheit
    hpa kpa mbar mb percent percents percentage pct fraction kg vapor watervapor
"""
#: Further words that leave the meaning as it is.
HARMLESS = """
    a an in ref specified lt environment static abovesealevel abovemeansealevel level levels
    layer model full half mid midpoint midpoints lowestlevel lowestatmlevel
    lowestmodellevel boundarylayer grid gridbox gridded field profile site sonde radiosonde
    mast tower median
    daily hourly monthly annual yearly seasonal weekly day days hour hours month year minute minutes
    noon midnight local time utc last past previous current period climatology climatological
    longterm ensemble observed obs measured measurement reading actual raw estimated simulated
    modelled modeled analysis analysed analyzed reanalysis forecast forecasted interpolated
    adjusted corrected calibrated biascorrected biasadjusted qualitycontrolled gapfilled filled
    biascorrection qualitycontrol radiationshield notreduced notreducedtosealevel applied after
    percentofsaturation byvolume layers upper lower boom
    from using computed calculated derived based by via respect wrt see note
    downscaled homogenized consolidated mds era pi aspirated sensor probe insitu scale its ipts
    x h f c k m cm km g absolute abs two pm observation ch channel horaria rltv
    mittel mittlere tagesmittel etmaalgemiddelde graden
"""

#: Names in which the number is a pressure level in hPa. A small one is more often a sensor's
#: number or height, except in CORDEX's and CAM's own names.
NAMES_WITH_A_LEVEL = (
    r"[A-Za-z_]+?(1000|[3-9][05]0|[2-9][27]5|250)|ta([1-9]\d+)|hu[sr](\d+)|[TQ]([12]00)"
)
#: GRIB 1's code table 5: values at a time or within a time, and their averages.
_TIME_RANGES = "0 1 2 3 6 7 10 11 13 14 51 113 115 117 123 128 130 133"
#: For each attribute that names a statistic, those that are a value of the quantity itself. They
#: are from CF's appendix E, ecCodes' step types, and GRIB 2's code tables 4.10 and 4.3.
PLAIN_STATISTICS = {
    "cell_methods": "point mean median mode mid_range maximum minimum "
    "average avg instant instantaneous max min",
    "GRIB_stepType": f"instant avg avgd avgfc avgua avgas avgad avgid mode max min {_TIME_RANGES}",
    "GRIB_typeOfStatisticalProcessing": "0 2 3 101 255 avg max min missing",
    "GRIB_typeOfGeneratingProcess": "0 1 2 3 4 8 9 10 11 12 13 14 15 16 17 19 22 255 missing",
    "GRIB_timeRangeIndicator": _TIME_RANGES,
}
#: GRIB's types of level that lie at or near the ground, and those that have a coordinate.
GRIB_SURFACE = "surface heightAboveGround"
GRIB_LEVELS = "isobaricInhPa isobaricInPa hybrid sigma generalVerticalLayer"
