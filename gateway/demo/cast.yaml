# The demo's line and its sample staff. None of them is a real person.
line: redics-zalaegerszeg

# One-click accounts.
samples:
  - {id: driver, name: Minta Márton, roles: [driver, conductor, shunter], post: "driver:9721"}
  - {id: dispatcher, name: Próba Piroska, roles: [dispatcher], post: "dispatcher:Lenti"}
  - {id: relief, name: Próba Péter, roles: [dispatcher], post: "dispatcher:Lenti"}
  - {id: station, name: Példa Pál, roles: [station], post: "station:Zalaegerszeg"}
  - {id: investigator, name: Teszt Tekla, roles: [investigator]}
  - {id: admin, name: Minta Mária, roles: [admin, supervisor]}

# The names of the simulated colleagues, by role.
colleagues:
  driver: Szimulált Vince
  dispatcher: Szimulált Flóra
  station: Szimulált Sándor

# Numbers for the train that comes the other way when a person asks for a permit.
opposing: ["9722", "9726", "9725", "9727"]

# Trains for a dispatcher who is alone on the line.
traffic:
  - {train: "9723", place: Gutorfölde}
  - {train: "9724", place: Csömödér-Páka}
