# One single-track section with a desk at each end. The tests make many lines of it, each with an id and a number.
format: 1
id: sample-%[1]d
number: "S%[1]d"
name: Alder – Cedar %[1]d
instruction: sample
language: en
timezone: UTC
working: dispatcher

places:
  - {name: Alder, chainage: 0+00}
  - {name: Cedar, chainage: 100+00}

posts: ["dispatcher:Alder", "station:Cedar"]

rules:
  one-train-in-section: {cite: "1"}

forms:
  - id: permit
    routes: [{from: [dispatcher, station], to: [driver]}]
    wording: [{text: {en: "Train {train} may proceed to {to}. {name}."}}]
  - id: departed
    routes: &reports [{from: [driver], to: [dispatcher, station]}]
    wording: [{text: {en: "Train {train} left {place} at {time}. {name}."}}]
  - id: arrived
    routes: *reports
    wording: [{text: {en: "Train {train} arrived at {place} at {time}. {name}."}}]
  - id: withdraw
  - id: terminate
  - id: stock
  - id: acknowledge
