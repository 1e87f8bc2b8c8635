# The words of a lab sheet that belong to no one experiment. An experiment's own are its `label`s and `names`.
format: 1

# Each word, with the other ways to write it. Several words joined by _ count as one.
synonyms:
  temperature: temp temps tmp tem temperatures thermocouple thermocouples thermo_couple thermometer sensor probe
    channel rtd
  mean: average avg ave av avrg averaged averages
  heat: power pwr wattage heat_transfer_rate heat_flow_rate heat_flow heat_rate heat_transfer heat_transferred
    rate_of_heat_transfer rate_of_heat_flow rate_of_heat heat_load heater_input heater_output
  exchanger: heat_exchanger
  head: pressure_head
  mercury: hg
  manometer: mano manometric
  mass: weight wt
  time: stop_clock stop_watch
  kinematic: kin
  deviation: variation dev
  coefficient: coeff coef coefft co_efficient htc heat_transfer_coefficient heat_transfer_co_efficient
    film_coefficient convection_coefficient convection_heat_transfer_coefficient
  conductivity: cond conductivities coefficient_of_thermal_conductivity
  flow: flowrate flow_rate rate_of_flow rotameter flowmeter flow_meter
  voltage: volt volts voltmeter potential_difference pd p_d variac_output mains
  current: amp amps ampere amperes amperage ammeter curr
  diameter: bore dia diam ø
  radius: radii
  volume: vol volumetric
  length: len
  thickness: thick thk width depth breadth
  velocity: vel speed
  difference: diff differential drop delta
  rise: increase
  error: err discrepancy
  percentage: percent pct per_cent
  specific_heat: specific_heat_capacity sp_heat
  sectional: cross_section cross_sectional cross_sectional_area cross_section_area
    c_/_s c_/_s_area c_s_area cs_area csa
  in: inner inside internal inlet entry entering inflow entrance i_/_l int interior upstream
  out: outer outside external outlet exit leaving outflow ext exterior downstream return o_/_l
  input: i_/_p supplied supply applied
  lost: loss losses rejected released dissipated dissipation given given_up given_by emitted
  gained: gain absorbed received taken_by taken_up picked_up removed carried reaching
  experimental: exp expt exptl expl experimentally measured meas observed obs actual act practical pract prac
    from_measurement
  theoretical: theo theor theory theoretically empirical emp predicted pred correlation corr correlated analytical
    standard std dittus_boelter dittus boelter churchill chu mcadams hilpert model equation
  ambient: amb room atmospheric atmosphere atm surrounding surroundings environment inf infinity ∞ free_stream
    freestream
  surface: surf
  pipe: tube tubes
  disc: disk
  hemisphere: hemispherical dome half_sphere
  spacing: pitch separation gap
  chamber: cabinet box
  effectiveness: effectivity
  base: foot
  fin: pin pin_fin
  grey: gray non_black nonblack
  black: blk lamp_black blackbody blackened
  stefan: stephan stefen steffan
  cold: cw cool cooling coolant
  hot: hw warm
  aluminium: aluminum al alu
  copper: cu
  steel: ms m_s mild_steel stainless_steel
  radiation: rad radiative radiated radiant
  convection: conv convective convected convecting
  maximum: max
  minimum: smaller
  log: logarithmic
  gradient: grad
  position: positions location locations distance distances height heights
  insulated: adiabatic
  long: infinite
  calculated: calc computed calculation calculations
  trial: run trail trials runs

# What a quantity is. A heading that has one of these is not a quantity that lacks it.
kinds: temperature heat coefficient conductivity resistance flow voltage current velocity area time mass volume
  density viscosity specific_heat pressure efficiency effectiveness emissivity gradient flux
# Kinds that one unit cannot tell apart.
lengths: diameter radius length thickness position perimeter
# Letters that stand for a kind in any lab.
stems: {temperature: t, flow: q f, heat: q, velocity: v u}
# Kinds that a unit tells from all others.
measured_in: {voltage: V, current: A, resistance: Ω, pressure: Pa, volume: m³, velocity: m/s}
bodies: pipe sphere cylinder shell
# What tells the thermocouples of one group apart, where they have no numbers.
places: top upper middle mid centre center bottom lower edge left right front back rear
opposites:
  - in out
  - hot cold
  - grey black
  - experimental theoretical
  - radiation convection
  - lost gained
  - water air mercury
  - maximum minimum
  - steel aluminium copper bakelite

# Words that a heading may add or leave out.
minor: input mean surface thermal water number rate plate pipe side fluid stream calculated total heater electrical
  apparatus kelvin percentage body material specimen net final effective section steady state dot rms
fillers: a an the of at on for to from by and is are was be with as per its each both all this that so we our
  it value values reading readings result results answer ans obtained found find using used based formula
  no quantity parameter parameters symbol unit units table data observation observations hence therefore thus get
  through into across along between due taken particulars description item deg degree degrees celsius
# A number under one of these says something about a quantity, but is not the quantity.
asides: range rating rated least resolution accuracy uncertainty tolerance sensitivity handbook literature
  book textbook published reference accepted true typical known tabulated expected stdev variance marks
  maximum minimum difference error ratio flux ln intercept squared square size date marks limit semester
  batch group rank year week page
# Ordinary words, which are no misspelling or abbreviation of one above.
themselves: variac polished steam conduction step stand mode down main hand text related rotating header interval
  intervals problem over could leading connections press separator
# What a title may say besides the name of its experiment.
titles: experiment experimental lab laboratory report sheet determination determine measurement study demonstration
  test setup calculated heat transfer thermal conductivity coefficient apparatus part type mode arrangement double
  concentric exchanger pipe flow aim title name trial in
# What stands before a trial's number: Run 2, rdg 2.
trials: trial trail run test set case reading rdg observation obs iteration attempt measurement sample scan series
# A note with one of these sets aside the row, trial or thermocouple that it is about. A * stands for any ending.
sets_aside: [ignor*, discard*, reject*, abandon*, abort*, exclud*, omit*, cancel*, scrap*, skip*, disregard*, drop it,
  dropped, left out, leave out, struck, crossed out, void, invalid, faulty, loose, broken, outlier, bad, wrong, spoil*,
  tripped, failed, redone, unsteady, unstable, not steady, not stable, not at steady, not used, not use, "n't use",
  not count*, "n't count", not includ*, not consider*, not taken, not valid, not working]

greek: {alpha: α, beta: β, gamma: γ, delta: Δ, del: Δ, epsilon: ε, varepsilon: ε, eps: ε, eta: η, theta: θ, lambda: λ, mu: μ,
  rho: ρ, sigma: σ, tau: τ, phi: φ, infty: ∞}
