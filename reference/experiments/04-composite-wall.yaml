format: 1
id: composite_wall
title: Heat transfer through a composite wall
aim: Measure the thermal resistance of a wall of steel, aluminium and Bakelite, and compare it with handbook values.
names: [composite wall, composite slab, composite slabs, composite walls]

rig:
  area: {value: 0.0225 m², unit: m², symbol: A, label: area of a slab, names: [slab area, cross-section of a slab]}
  thickness: {value: 12 mm, unit: mm, symbol: L, label: thickness of each slab, names: [slab thickness, t]}
  thickness_steel: {same_as: thickness, unit: mm, symbol: L_M, label: thickness of the mild steel, names: [L1]}
  thickness_aluminium: {same_as: thickness, unit: mm, symbol: L_A, label: thickness of the aluminium, names: [L2]}
  thickness_bakelite: {same_as: thickness, unit: mm, symbol: L_B, label: thickness of the Bakelite, names: [L3]}
  k_steel: {value: 48 W/(m·K), unit: W/(m·K), symbol: k_M, label: conductivity of mild steel, names: [k_MS, k1]}
  k_aluminium: {value: 250 W/(m·K), unit: W/(m·K), symbol: k_A, label: conductivity of aluminium, names: [k_Al, k2]}
  k_bakelite: {value: 0.7 W/(m·K), unit: W/(m·K), symbol: k_B, label: conductivity of Bakelite, names: [k3]}
  # 0.5 on a rig with slabs on both sides of the heater.
  heat_fraction: {value: 1, symbol: f, label: share of the heat that crosses the wall}

readings:
  V: {like: voltage}
  I: {like: current}
  T1..T12: {like: thermocouple}

groups:
  face_A: {members: T1..T3, label: heater face, names: [face A, hot face, heater side], spread: 8 K}
  face_B: {members: T4..T6, label: steel to aluminium, names: [face B], spread: 8 K}
  face_C: {members: T7..T9, label: aluminium to Bakelite, names: [face C], spread: 8 K}
  face_D: {members: T10..T12, label: outer face, names: [face D, cold face, outer surface], spread: 8 K}

steps:
  Q: {like: heat_input, formula: V * I * heat_fraction, asked: true}
  TA:
    label: mean temperature of the heater face
    symbol: T_A
    names: [surface temperature A]
    unit: °C
    formula: mean(face_A)
    asked: true
  TB:
    label: mean temperature behind the steel
    symbol: T_B
    names: [surface temperature B]
    unit: °C
    formula: mean(face_B)
    asked: true
  TC:
    label: mean temperature behind the aluminium
    symbol: T_C
    names: [surface temperature C]
    unit: °C
    formula: mean(face_C)
    asked: true
  TD:
    label: mean temperature of the outer face
    symbol: T_D
    names: [surface temperature D]
    unit: °C
    formula: mean(face_D)
    asked: true
  dT: {like: temperature_drop, formula: TA - TD, names: [TA - TD]}
  R_exp:
    label: experimental thermal resistance
    names: [measured thermal resistance, equivalent thermal resistance, R_th exp, ΣR_th exp, ΣR exp, R_th, R, R_eq]
    unit: K/W
    formula: dT / Q
    asked: true
    final: true
    average: true
  R_std:
    label: standard thermal resistance
    names: [theoretical thermal resistance, R_th std, ΣR_th std, ΣR std, R_theo, R_calc, R_tab,
      R_th theoretical, ΣL/kA]
    unit: K/W
    formula: >-
      (thickness_steel / k_steel + thickness_aluminium / k_aluminium + thickness_bakelite / k_bakelite) / area
    methods:
      added_conductivities:
        label: adding the conductivities, when it is the resistances that add in series
        formula: thickness / (area * (k_steel + k_aluminium + k_bakelite))
        accepted: false
        kind: formula
  error:
    label: percentage error
    symbol: Error
    names: [error, "% error", percent error, deviation, percentage deviation, "% difference"]
    unit: "%"
    formula: (R_std - R_exp) / R_std
    methods:
      magnitude: {label: giving the error's size alone, formula: abs(R_std - R_exp) / R_std}
    asked: true
    average: true

remarks:
  direction:
    when: not falling(TA + 0.5, TB, TD) or not falling(TB + 0.5, TC, TD)
    say: The temperature rises somewhere on the way out from the heater. Check the thermocouple numbers.
  far_from_standard:
    when: abs(error) > 0.5
    say: >-
      The measured resistance is more than 50% from the standard one. Heat lost at the edges lowers it,
      and air gaps between the slabs raise it.

plots:
  profile:
    title: Temperature against depth
    x: {label: Depth from the heater, unit: mm}
    y: {label: Temperature, unit: °C}
    lines:
      - label: measured
        style: joined
        x: >-
          [0, thickness_steel, thickness_steel + thickness_aluminium,
          thickness_steel + thickness_aluminium + thickness_bakelite]
        y: "[TA, TB, TC, TD]"

viva:
  analogy:
    ask: Draw the wall as an electric circuit. What stands for voltage, current and resistance?
    answer: Resistors in series. Temperature difference, heat flow, and L/(kA) for each slab.
  clamping:
    ask: Why are the slabs clamped tightly together?
    answer: Air in the joints adds a contact resistance, which the standard value leaves out.
  order:
    ask: Would the heat flow change if the slabs were stacked in another order?
    answer: No, since resistances in series add in any order. The temperatures between the slabs would change.
  largest_drop:
    ask: Which slab has the largest temperature drop, and why?
    answer: >-
      The one with the largest L/k, as the same heat crosses each. From the heater out, their drops are
      {TA - TB in K}, {TB - TC in K} and {TC - TD in K}.
  more_power:
    ask: Your wall has a resistance of {R_exp}. What drop would half as much power again give?
    answer: The resistance stays the same, so {1.5 * dT in K} in place of {dT}.
  far_from_standard:
    remark: far_from_standard
    ask: Your measured resistance is {R_exp}. Why is it so far from the standard one?
    answer: >-
      Their readings give {R_exp} against {R_std}. Heat lost at the edges lowers it, and gaps between the slabs
      raise it.
