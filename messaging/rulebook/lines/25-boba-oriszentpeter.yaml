# Remote-controlled single track with three dispatchers. The interlocking keeps trains apart.
format: 1
id: boba-oriszentpeter
number: "25"
name: Boba – Őriszentpéter
instruction: 1673/2023/MAV
language: hu
timezone: Europe/Budapest
working: interlocked

# Chainage restarts and runs backwards along this line, so no place has one.
places:
  - {name: Őriszentpéter, reportedBy: "station:Őriszentpéter"}
  - {name: Nagyrákos, halt: true}
  - {name: Pankasz, tracks: {II: 230, III: 70}}
  - {name: Felsőjánosfa, halt: true}
  - {name: Zalalövő, reportedBy: "dispatcher:Zalalövő"}
  - {name: Zalapatakalja, halt: true}
  - {name: Budafa, halt: true}
  - {name: Zalacséb-Salomvár, tracks: {I: 750, II: 750}}
  - {name: Zalaszentgyörgy, halt: true}
  - {name: Bagod, halt: true}
  - {name: Andráshida, tracks: {I: 719, II: 784, III: 755, IV: 733, V: 254}}
  - {name: Andráshida elágazás}
  - {name: Zalaegerszeg-Ola, halt: true}
  - {name: Zalaegerszeg, reportedBy: "station:Zalaegerszeg"}
  - {name: Zalaszentiván elágazás}
  - {name: Zalaszentiván, reportedBy: "dispatcher:Zalaszentiván"}
  - {name: Kemendollár, halt: true}
  - {name: Pókaszepetk, tracks: {I: 748, II: 715, III: 740}}
  - {name: Pakod, halt: true}
  - {name: Zalabér-Batyk, tracks: {I: 714, II: 772, III: 816, IV: 750, V: 751}}
  - {name: Türje, halt: true}
  - {name: Ötvös, tracks: {I: 708, II: 707}}
  - {name: Dabronc, halt: true}
  - {name: Ukk, reportedBy: "dispatcher:Ukk"}
  - {name: Rigács, halt: true}
  - {name: Nemeskeresztúr, tracks: {I: 744, II: 744}}
  - {name: Jánosháza, tracks: {I: 432}}
  - {name: Kemenespálfa, halt: true}
  - {name: Jánosháza elágazás}
  - {name: Boba, reportedBy: "station:Boba"}

branches:
  - {from: Zalaszentiván elágazás, to: Andráshida elágazás}
  - {from: Jánosháza elágazás, places: [{name: Kerta elágazás}, {name: Kerta, reportedBy: "station:Kerta"}]}
  - {from: Ukk, places: [{name: Sümeg, reportedBy: "station:Sümeg"}]}
  - {from: Zalabér-Batyk, places: [{name: Zalaszentgrót}]}
  - {from: Zalaszentiván, places: [{name: Nagykapornak, reportedBy: "station:Nagykapornak"}]}
  - {from: Zalaszentiván, places: [{name: Egervár-Vasboldogasszony, reportedBy: "station:Egervár-Vasboldogasszony"}]}
  - {from: Zalalövő, places: [{name: Körmend, reportedBy: "station:Körmend"}]}

posts:
  - "dispatcher:Ukk"
  - "dispatcher:Zalaszentiván"
  - "dispatcher:Zalalövő"
  - "station:Kerta"
  - "station:Boba"
  - "station:Sümeg"
  - "station:Nagykapornak"
  - "station:Egervár-Vasboldogasszony"
  - "station:Zalaegerszeg"
  - "station:Körmend"
  - "station:Őriszentpéter"
  - "attendant:Kerta elágazás"
  - "attendant:Jánosháza elágazás"
  - "attendant:Jánosháza"
  - "attendant:Nemeskeresztúr"
  - "attendant:Ötvös"
  - "attendant:Zalabér-Batyk"
  - "attendant:Pókaszepetk"
  - "attendant:Zalaszentiván elágazás"
  - "attendant:Andráshida elágazás"
  - "attendant:Andráshida"
  - "attendant:Zalacséb-Salomvár"
  - "attendant:Pankasz"
  - controller

districts:
  "dispatcher:Ukk": [Boba, Kerta, Kerta elágazás, Jánosháza elágazás, Jánosháza, Nemeskeresztúr, Ukk, Sümeg]
  "dispatcher:Zalaszentiván": [Ötvös, Zalabér-Batyk, Zalaszentgrót, Pókaszepetk, Zalaszentiván, Nagykapornak,
    Egervár-Vasboldogasszony, Zalaszentiván elágazás, Zalaegerszeg, Andráshida elágazás, Andráshida]
  "dispatcher:Zalalövő": [Zalacséb-Salomvár, Zalalövő, Körmend, Pankasz, Őriszentpéter]

fields:
  depot: {kind: name, label: {hu: Honállomás, en: Home depot}}
  quality:
    kind: choice
    label: {hu: Hallhatóság, en: Reception}
    default: good
    options:
      - {value: good, words: {hu: [jól], en: [well]}}
      - {value: poor, words: {hu: [rosszul], en: [badly]}}
  signer: {kind: name, label: {hu: Kinek a neve, en: Whose name}}

rules:
  registration: {cite: "2.2"}
  phone-number: {cite: "2.2", radios: [gsm-r]}
  number-passed-on: {cite: "2.2"}
  request-first: {cite: "8.1"}
  line-clear:
    cite: "8.1"
    legs:
      - {from: Ukk, to: Boba, asks: "dispatcher:Ukk", grants: "station:Boba", bothWays: true}
      - {from: Ukk, to: Kerta, asks: "dispatcher:Ukk", grants: "station:Kerta", bothWays: true, witness: "station:Boba"}
      - {from: Ukk, to: Sümeg, asks: "dispatcher:Ukk", grants: "station:Sümeg", bothWays: true}
      - {from: Ukk, to: Zalaszentiván, asks: "dispatcher:Ukk", grants: "dispatcher:Zalaszentiván", bothWays: true}
      - {from: Zalaszentiván, to: Zalalövő, asks: "dispatcher:Zalaszentiván", grants: "dispatcher:Zalalövő", bothWays: true}
      - {from: Zalaszentiván, to: Zalaegerszeg, asks: "dispatcher:Zalaszentiván", grants: "station:Zalaegerszeg", bothWays: true}
      - {from: Andráshida, to: Zalaegerszeg, asks: "dispatcher:Zalaszentiván", grants: "station:Zalaegerszeg", bothWays: true}
      - {from: Zalaszentiván, to: Nagykapornak, asks: "dispatcher:Zalaszentiván", grants: "station:Nagykapornak", bothWays: true}
      - {from: Zalaszentiván, to: Egervár-Vasboldogasszony, asks: "dispatcher:Zalaszentiván", grants: "station:Egervár-Vasboldogasszony", bothWays: true}
      - {from: Zalalövő, to: Őriszentpéter, asks: "dispatcher:Zalalövő", grants: "station:Őriszentpéter", bothWays: true}
      - {from: Zalalövő, to: Körmend, asks: "dispatcher:Zalalövő", grants: "station:Körmend", bothWays: true}
      - {from: Zalaszentgrót, to: Zalabér-Batyk, asks: driver, grants: "dispatcher:Zalaszentiván"}
  one-train-in-section: {cite: "1.4, 13.2"}
  merged-blocks:
    cite: "1.4, 13.2"
    legs:
      - {from: Boba, to: Ukk}
      - {from: Kerta, to: Ukk}
      - {from: Ukk, to: Zalaszentiván}
      - {from: Zalaszentiván, to: Zalaegerszeg}
      - {from: Zalaszentiván, to: Zalalövő}
      - {from: Zalaegerszeg, to: Zalalövő}
      - {from: Zalalövő, to: Őriszentpéter}
  stop-first: {cite: 8.4.2}
  possession-consent: {cite: "11.3"}
  works-by-phone: {cite: "11.3", legs: [{from: Ötvös, to: Pókaszepetk}, {from: Andráshida, to: Zalacséb-Salomvár}]}
  # The instruction sets no time limits; these are ours.
  read-back-timer: {minutes: 2}
  end-of-run: {minutes: 720}
  running-timer: {minutes: 60}

forms:
  - id: register
    cite: "2.2"
    fields: [train, desk, place, name]
    optional: [length, kind, radio, phone, depot, quality]
    readBack: [train, phone]
    wording:
      - from: [driver]
        text:
          hu: "A {train} számú vonat mozdonyvezetője {desk} állomás forgalomirányítójánál jelentkezik. A mobiltelefon száma: {phone}. ({name}[, {depot}], {place}[ állomás])"
          en: "The driver of train {train} signs on with the {desk} dispatcher. The mobile number is {phone}. ({name}[, of {depot}], at {place})"
        answer:
          hu: "{desk} állomáson a forgalomirányító a {train} számú vonat jelentkezését vette. Visszaismétlem a mobiltelefon számát: {phone}. ({name})"
          en: "The {desk} dispatcher has received the sign-on of train {train}. I repeat the mobile number: {phone}. ({name})"
      - from: [driver]
        when: {radio: gsm-r}
        text:
          hu: "A {train} számú vonat mozdonyvezetője kéri, hogy {desk} állomáson a forgalomirányító jelentkezzen rádiópróbára. ({name}[, {depot}], {place}[ állomás]) Vétel."
          en: "The driver of train {train} asks the {desk} dispatcher for a radio check. ({name}[, of {depot}], at {place}) Over."
        answer:
          hu: "{desk} állomáson a forgalomirányító a {train} számú vonat részére rádiópróbára jelentkezik. Adását {quality} hallom. ({name}) Vétel."
          en: "The {desk} dispatcher answers the radio check of train {train}. I hear you {quality}. ({name}) Over."
      - from: [driver]
        ours: true
        text:
          hu: "A {train} számú vonat mozdonyvezetője {desk} állomás forgalomirányítójánál telefonszám nélkül jelentkezik. ({name}[, {depot}], {place}[ állomás])"
          en: "The driver of train {train} signs on with the {desk} dispatcher, giving no phone number. ({name}[, of {depot}], at {place})"
        answer:
          hu: "A {train} számú vonat jelentkezését vettem.[ Visszaismétlem a mobiltelefon számát: {phone}.] ({name})"
          en: "I have received the sign-on for train {train}.[ I repeat the mobile number: {phone}.] ({name})"
      - from: [conductor, shunter]
        ours: true
        text:
          hu: "A {train} számú vonat vonatkísérője jelentkezik.[ A mobiltelefon száma: {phone}.] ({name}, {place}[ állomás])"
          en: "The guard of train {train} signs on.[ The mobile number is {phone}.] ({name}, at {place})"
        answer:
          hu: "A {train} számú vonat jelentkezését vettem.[ Visszaismétlem a mobiltelefon számát: {phone}.] ({name})"
          en: "I have received the sign-on for train {train}.[ I repeat the mobile number: {phone}.] ({name})"

  - id: request
    cite: "8.1, 2.2"
    routes: [{from: [dispatcher, station, driver], to: [dispatcher, station]}]
    optional: [phone, radio, length]
    wording:
      - ours: true
        text:
          hu: "Mehet-e kb. {time:kor} a {train} számú vonat <{to} állomásra|{to:ra}>?[ A mozdonyvezető mobilszáma: {phone}.][ Rádiója: {radio}.][ Hossza {length} méter.] {name}."
          en: "May train {train} leave for {to} at about {time}?[ The driver's mobile number is {phone}.][ Its radio is {radio}.][ It is {length} metres long.] {name}."

  - id: permit
    cite: "8.1"
    routes: [{from: [dispatcher, station], to: [dispatcher, station, driver]}]
    optional: [overlong]
    then:
      - {form: attendant-train-notice, from: speaker, to: "attendant:Zalabér-Batyk", when: {to: Zalaszentiván}}
      - {form: attendant-train-notice, from: speaker, to: "attendant:Zalabér-Batyk", when: {to: Zalabér-Batyk}}
      - {form: attendant-train-notice, from: listener, to: "attendant:Zalabér-Batyk", when: {to: Ukk}}
    wording:
      - ours: true
        text:
          hu: "A {train} számú vonat <{to} állomásra|{to:ra}> jöhet. {name}."
          en: "Train {train} may come to {to}. {name}."

  - id: deny
  - id: withdraw

  - id: departed
    cite: "1.4"
    closes: readiness
    routes: &movement-reports
      - {from: [dispatcher, station, attendant, driver, conductor, shunter], to: [dispatcher, station, log]}
    wording:
      - ours: true
        text:
          hu: "A {train} számú vonat {place} állomásról {time:kor} <indult|áthaladt>. {name}."
          en: "Train {train} left {place} at {time}. {name}."

  - id: arrived
    cite: "8.3"
    routes: *movement-reports
    optional: [limit]
    wording:
      - when: {limit: signal}
        ours: true
        text:
          hu: "A {train} számú vonat {place} bejárati jelzőjénél {time:kor} megállt. {name}."
          en: "Train {train} stopped at the entry signal of {place} at {time}. {name}."
      - ours: true
        text:
          hu: "A {train} számú vonat {place} állomásra {time:kor} megérkezett. {name}."
          en: "Train {train} arrived complete at {place} at {time}. {name}."

  - id: retract
  - id: go-on
  - id: stop
    cite: "8.4.2"
    then:
      - {form: stopped, from: listener, to: speaker}
  - {id: stopped, cite: "8.4.2"}
  - id: terminate
  - id: danger
    then:
      - {form: controller-told, from: speaker, to: controller, carry: [text]}
      - {form: controller-told, from: listener, to: controller, carry: [text]}
  - {id: fault, cite: "3.1"}
  - {id: visibility, cite: "8.6"}
  - id: crew-change
  - id: phone-request
    act: note
    title: {hu: Telefonszám kérése, en: Ask for the phone number}
    cite: "2.2"
    routes: [{from: [dispatcher], to: [driver]}]
    fields: [train, name]
    then: [{form: phone-number, from: listener, to: speaker}]
    wording:
      - ours: true
        text:
          hu: "Kérem a {train} számú vonat mozdonyvezetőjének mobiltelefonszámát. {name}."
          en: "Driver of train {train}, please give your mobile number. {name}."
  - id: phone-number
    act: contact
    title: {hu: Telefonszám közlése, en: Give the phone number}
    cite: "2.2"
    routes: [{from: [driver], to: [dispatcher]}]
    fields: [train, phone, name]
    readBack: [phone]
    wording:
      - ours: true
        text:
          hu: "A {train} számú vonaton ezen a számon vagyok elérhető: {phone}. {name}."
          en: "On train {train} I can be reached at {phone}. {name}."
  - id: ready
    cite: "12.3"
    opens: readiness

  - id: interlocking-failed
    act: interlocking-failed
    title: {hu: A biztosítóberendezés hibája, en: Interlocking failed}
    cite: "1.4, 13.2"
    routes: &between-desks [{from: [dispatcher], to: [dispatcher, station, controller, log]}]
    fields: [from, to, time, name]
    readBack: [from, to]
    urgent: true
    then:
      - {form: signalling-told, from: speaker, to: log}
      - {form: controller-told, from: speaker, to: controller, minutes: 10}
    wording:
      - ours: true
        text:
          hu: "{from} és {to} között a biztosítóberendezés {time:tól} használhatatlan, a vonatokat vissza kell jelenteni. {name}."
          en: "The interlocking between {from} and {to} has been out of order since {time}; arrivals must be reported. {name}."

  - id: interlocking-restored
    act: interlocking-restored
    title: {hu: A biztosítóberendezés helyreállt, en: Interlocking restored}
    cite: "1.4, 13.2"
    routes: *between-desks
    fields: [from, to, time, name]
    readBack: [from, to]
    wording:
      - ours: true
        text:
          hu: "{from} és {to} között a biztosítóberendezés {time:tól} ismét használható. {name}."
          en: "The interlocking between {from} and {to} has been working again since {time}. {name}."

  - id: renumber
  - id: turn-back
  - id: crossing
  - id: radio-failed

  # Signals, stops and crews
  - id: start-authority
    cite: "8.5, 12.3"
    needs: readiness
    closes: readiness
  - {id: exit-signal-query, cite: "8.5"}
  - {id: exit-signal-clear, cite: "8.5"}
  - {id: run-through, cite: "8.5"}
  - {id: calling-on, cite: "8.5"}
  - id: extra-stop
    cite: "8.5"
    then:
      - {form: arrived, from: listener, to: speaker, carry: [place]}
  - {id: pass-signal, cite: "13.3"}
  - id: departure-query
    cite: "8.2"
    then:
      - {form: departed, from: listener, to: speaker, carry: [place]}
  - id: occupancy-doubtful
    cite: "13.6"
    then:
      - {form: train-complete, from: listener, to: speaker, carry: [other, place], check: true}
  - {id: train-complete, cite: "13.6"}
  - id: train-divided
    cite: "13.6"
    then:
      - {form: controller-told, from: speaker, to: controller}
      - {form: controller-told, from: listener, to: controller}
  - {id: alight-request, cite: "8.7"}
  - id: alight-permit
    cite: "8.7"
    then:
      - {form: alight-end, from: listener, to: speaker}
  - {id: alight-end, cite: "8.7"}
  - {id: preparation-request, cite: "12.2.2"}
  - {id: preparation-permit, cite: "12.2.2"}

  # The Zalaszentiván dispatcher is the ETCS controller of the whole line.
  - id: etcs-notice
    act: ask
    title: {hu: Az ETCS forgalomszabályozó értesítése, en: Tell the ETCS controller}
    routes: [{from: [dispatcher, "attendant:Zalabér-Batyk"], to: ["dispatcher:Zalaszentiván"]}]
    fields: [train, place, name]
    cite: "13.4.1"
    wording:
      - ours: true
        text:
          hu: "A {train} számú ETCS vonatnak {place} állomásról továbbhaladást engedélyező jelzés nélkül kell kihaladnia, utasítást kérek. {name}."
          en: "ETCS train {train} must leave {place} without a proceed aspect; I ask for instructions. {name}."

  - id: etcs-instruction
    act: note
    title: {hu: Az ETCS forgalomszabályozó utasítása, en: The ETCS controller's instruction}
    routes: [{from: ["dispatcher:Zalaszentiván"], to: [dispatcher, "attendant:Zalabér-Batyk"]}]
    fields: [train, place, name]
    readBack: [train, place]
    cite: "13.4.1"
    grants: etcs-notice
    opens: etcs-instruction
    then: [{form: etcs-relay, from: listener, to: driver, carry: [place]}]
    wording:
      - ours: true
        text:
          hu: "Utasítsa a {train} számú vonat mozdonyvezetőjét, hogy {place} állomáson válassza az ETCS 0 szintet. {name}."
          en: "Instruct the driver of train {train} to select ETCS level 0 at {place}. {name}."

  - id: etcs-relay
    act: note
    title: {hu: ETCS utasítás továbbítása, en: Pass on the ETCS instruction}
    routes: [{from: [dispatcher, attendant], to: [driver]}]
    fields: [train, place, name]
    readBack: [train, place]
    cite: "13.4.1"
    needs: etcs-instruction
    closes: etcs-instruction
    wording:
      - ours: true
        text:
          hu: "Az ETCS forgalomszabályozó utasítására a {train} számú vonaton {place} állomáson válassza az ETCS 0 szintet. {name}."
          en: "By order of the ETCS controller, on train {train} at {place} select ETCS level 0. {name}."

  - id: etcs-order
    act: note
    title: {hu: ETCS utasítás közvetlenül, en: Give the ETCS instruction directly}
    routes: [{from: ["dispatcher:Zalaszentiván"], to: [driver]}]
    fields: [train, place, name]
    readBack: [train, place]
    cite: "13.4.1"
    wording:
      - ours: true
        text:
          hu: "ETCS forgalomszabályozóként utasítom: a {train} számú vonaton {place} állomáson válassza az ETCS 0 szintet. {name}."
          en: "As ETCS controller I instruct you: on train {train} at {place} select ETCS level 0. {name}."

  # Orders
  - id: order
    cite: "8.4.2"
    routes: &issuers [{from: [dispatcher, station, attendant], to: [driver, conductor, shunter]}]
    then: &logged
      - {form: order-delivered, from: speaker, to: log, carry: [order]}
  - id: order-revoke
    cite: "8.4.2"
    routes: *issuers
    then: *logged
  - id: order-speed
    cite: "11.2"
    routes: *issuers
    then: *logged
  - id: order-crossing-failed
    cite: "5.2"
    routes: *issuers
    then: *logged
  - id: order-shunt
    cite: "6.2"
    routes: *issuers
    then: *logged
  - id: order-report-arrival
    cite: "8.10"
    routes: *issuers
    then: *logged
  - id: order-keys
    cite: "6.4"
    routes: *issuers
    then: *logged
  - id: delivery-request
    cite: "8.4.1"
    then:
      - {form: order-delivered, from: listener, to: speaker}
  - id: order-delivered
    cite: "8.4.1"
    routes: [{from: [conductor, shunter, attendant, station, dispatcher], to: [dispatcher, station]}, {from: [station, attendant], to: [log]}]

  - id: proxy-signature
    act: note
    title: {hu: Aláírás más helyett, en: Sign for another}
    routes: [{from: [dispatcher, driver], to: [log]}]
    fields: [signer, name]
    cite: "8.4.2, 11.3"
    wording:
      - text:
          hu: "{signer} s.k."
          en: "Signed for {signer}."

  # Rescue and work trains
  - id: failed
    cite: "8.9"
    then:
      - {form: controller-told, from: listener, to: controller}
  - id: rescue-plan
    cite: "8.9"
    then:
      - {form: rescue-notice, from: speaker, to: driver, carry: [other]}
  - {id: rescue-notice, cite: "8.9"}
  - {id: rescue, cite: "8.9"}
  - {id: coupled, cite: "8.9"}
  - id: work-permit
    cite: "8.8"
    needs: work-train-consent
    closes: work-train-consent

  - id: work-train-request
    act: ask
    title: {hu: Munkavonat kérése, en: Ask to run a work train}
    routes: [{from: [dispatcher], to: [controller]}]
    fields: [train, from, to, name]
    cite: "8.8"
    wording:
      - ours: true
        text:
          hu: "Engedélyt kérek a {train} számú munkavonat közlekedésére {from} és {to} között. {name}."
          en: "I ask to run work train {train} between {from} and {to}. {name}."

  - id: work-train-consent
    act: note
    title: {hu: Hozzájárulás munkavonathoz, en: Consent to a work train}
    routes: [{from: [controller], to: [dispatcher]}]
    fields: [train, from, to, name]
    readBack: [train, from, to]
    cite: "8.8"
    grants: work-train-request
    opens: work-train-consent
    then: [{form: order, from: listener, to: driver}]
    wording:
      - ours: true
        text:
          hu: "A {train} számú munkavonat közlekedéséhez {from} és {to} között hozzájárulok. {name}."
          en: "I consent to work train {train} running between {from} and {to}. {name}."

  # Shunting and stabling
  - {id: shunt-leader, cite: "6.2"}
  - {id: remote-shunt-request, cite: "6.4"}
  - {id: remote-shunt-permit, cite: "6.4"}
  - {id: shunt-route-request, cite: "6.4"}
  - {id: shunt-route-set, cite: "6.4"}
  - {id: shunt-stop, cite: "6.5"}
  - {id: shunt-resume, cite: "6.5"}
  - id: shunt-out-request
    cite: "6.6"
    then:
      - {form: shunt-out-consent-request, from: listener, to: "station:Boba", when: {side: Jánosháza elágazás}, carry: [place, side]}
      - {form: shunt-out-consent-request, from: listener, to: "station:Zalaegerszeg", when: {side: Zalaegerszeg}, carry: [place, side]}
      - {form: shunt-out-consent-request, from: listener, to: "station:Zalaegerszeg", when: {side: Andráshida elágazás}, carry: [place, side]}
      - {form: shunt-out-consent-request, from: listener, to: "station:Őriszentpéter", when: {side: Őriszentpéter}, carry: [place, side]}
      - {form: shunt-out-consent-request, from: listener, to: "dispatcher:Ukk", when: {side: Ukk}, carry: [place, side]}
      - {form: shunt-out-consent-request, from: listener, to: "dispatcher:Zalaszentiván", when: {side: Ötvös}, carry: [place, side]}
      - {form: shunt-out-consent-request, from: listener, to: "dispatcher:Zalaszentiván", when: {side: Andráshida}, carry: [place, side]}
      - {form: shunt-out-consent-request, from: listener, to: "dispatcher:Zalalövő", when: {side: Zalacséb-Salomvár}, carry: [place, side]}
  - {id: shunt-out-consent-request, cite: "6.6"}
  - {id: shunt-out-consent, cite: "6.6"}
  - id: shunt-out-permit
    cite: "6.6"
    then:
      - {form: shunt-out-end, from: listener, to: speaker, carry: [place]}
  - {id: shunt-out-end, cite: "6.6"}
  - id: shunt-end
    cite: "6.5"
    then:
      - {form: secured, from: speaker, to: listener, when: {vehicles: "yes"}, carry: [place], minutes: 15}
  - id: detach-report
    cite: "6.7"
    then:
      - {form: controller-told, from: listener, to: controller}
  - {id: stabling-request, cite: "6.7, 7.2"}
  - id: stabling-consent
    cite: "6.7, 7.2"
    then:
      - {form: call-out-request, from: listener, to: speaker, carry: [place]}
  - id: securing-query
    cite: "7.1"
    then:
      - {form: secured, from: listener, to: speaker, carry: [place]}
  - {id: secured, cite: "7.1"}
  - {id: securing-removed, cite: "7.1"}
  - {id: uncouple-permit, cite: "7.2"}

  # Attendants
  - id: attendance-begun
    act: note
    title: {hu: Jelenlétes szolgálat kezdete, en: Attendant on duty}
    routes: [{from: [attendant], to: [dispatcher, log]}]
    fields: [place, time, name]
    cite: "1.6"
    opens: attendance
    then: [{form: attendance-reported, from: speaker, to: controller, carry: [place, time]}]
    wording:
      - ours: true
        text:
          hu: "{place} szolgálati helyen a jelenlétes szolgálatot {time:kor} megkezdtem. {name}."
          en: "I began duty as attendant at {place} at {time}. {name}."

  - id: attendance-reported
    act: note
    title: {hu: Jelentkezés a vonalirányítónál, en: Report to the line controller}
    routes: [{from: ["attendant:Zalabér-Batyk"], to: [controller]}]
    fields: [place, time, name]
    cite: "1.6"
    wording:
      - ours: true
        text:
          hu: "Jelentkezem a forgalmi vonalirányítónál: {place} jelenlétese vagyok {time:tól}. {name}."
          en: "Reporting to the line controller: I am the attendant at {place} from {time}. {name}."

  - id: attendance-ended
    act: note
    title: {hu: Jelenlétes szolgálat vége, en: Attendant off duty}
    routes: [{from: [attendant], to: [dispatcher, log]}]
    fields: [place, time, name]
    cite: "1.6"
    closes: attendance
    wording:
      - ours: true
        text:
          hu: "{place} szolgálati helyen a jelenlétes szolgálatot {time:kor} befejeztem. {name}."
          en: "I ended duty as attendant at {place} at {time}. {name}."

  - id: attendant-train-notice
    act: note
    title: {hu: Előrelátható indulás közlése, en: Tell the attendant of a train}
    routes: [{from: ["dispatcher:Zalaszentiván"], to: ["attendant:Zalabér-Batyk"]}]
    fields: [train, time, name]
    readBack: [train, time]
    cite: "8.2"
    needs: attendance
    wording:
      - ours: true
        text:
          hu: "Jelenlétes, a {train} számú vonat előreláthatólag {time:kor} indul. {name}."
          en: "Attendant, train {train} is expected to leave at {time}. {name}."

  - {id: call-out-request, cite: "1.5"}
  - id: local-mode
    cite: "1.5"
    needs: attendance
  - {id: central-mode, cite: "1.5"}
  - id: panel-route
    cite: "1.5"
    then:
      - {form: panel-route-set, from: listener, to: speaker, carry: [place, track], check: true}
  - {id: panel-route-set, cite: "1.5"}

  # Faults, and who must be told
  - {id: controller-told, cite: "13.3, 13.5"}
  - {id: signalling-told, cite: "13.3, 13.5"}
  - {id: track-desk-told, cite: "13.3, 13.5"}
  - {id: others-told, cite: "14.1, 14.2"}
  - id: incident
    cite: "14.2"
    then:
      - {form: controller-told, from: speaker, to: controller, carry: [text], minutes: 10}
      - {form: controller-told, from: listener, to: controller, carry: [text], minutes: 10}
      - {form: others-told, from: speaker, to: log}
      - {form: others-told, from: listener, to: log}
  - id: points-undetected
    cite: "13.5"
    then:
      - {form: signalling-told, from: speaker, to: log, carry: [item]}
      - {form: signalling-told, from: listener, to: log, carry: [item]}
      - {form: track-desk-told, from: speaker, to: log, carry: [item]}
      - {form: track-desk-told, from: listener, to: log, carry: [item]}
      - {form: controller-told, from: speaker, to: controller, carry: [item], minutes: 10}
      - {form: controller-told, from: listener, to: controller, carry: [item], minutes: 10}
      - {form: call-out-request, from: speaker, to: controller, carry: [place]}
      - {form: call-out-request, from: listener, to: controller, carry: [place]}
  - id: points-trailed
    cite: "14.1"
    then:
      - {form: signalling-told, from: speaker, to: log, carry: [item]}
      - {form: signalling-told, from: listener, to: log, carry: [item]}
      - {form: track-desk-told, from: speaker, to: log, carry: [item]}
      - {form: track-desk-told, from: listener, to: log, carry: [item]}
      - {form: controller-told, from: speaker, to: controller, carry: [item], minutes: 10}
      - {form: controller-told, from: listener, to: controller, carry: [item], minutes: 10}
      - {form: call-out-request, from: speaker, to: controller, carry: [place]}
      - {form: call-out-request, from: listener, to: controller, carry: [place]}
      - {form: others-told, from: speaker, to: log}
      - {form: others-told, from: listener, to: log}
  - id: points-inspected
    cite: "13.5"
    then:
      - {form: clamp-order, from: listener, to: speaker, when: {fitness: fit}, carry: [place, item]}
  - id: clamp-order
    cite: "13.5"
    then:
      - {form: clamped, from: listener, to: speaker, carry: [place, item, lie], check: true}
  - id: clamped
    cite: "13.5"
    then:
      - {form: clamp-logged, from: listener, to: log, carry: [place, item, lie], check: true}
      - {form: clamp-key-held, from: listener, to: speaker, carry: [place, item]}
  - {id: clamp-key-held, cite: "13.5"}
  - {id: unclamp-permit, cite: "13.5"}
  - {id: points-detected, cite: "13.5"}

  - id: clamp-logged
    act: note
    title: {hu: Lezárás előjegyzése, en: Log the clamping}
    routes: [{from: [dispatcher], to: [log]}]
    fields: [place, item, lie, time, name]
    cite: "13.5"
    wording:
      - text:
          hu: "Az {place} állomás {item} sz. váltója {lie} irányban biztonsági betéttel lezárva."
          en: "At {place}, points {item} are clamped in the {lie} position."

  - id: road-crossing-failed
    cite: "5.2, 5.3"
    then:
      - {form: signalling-told, from: speaker, to: log, carry: [item]}
      - {form: signalling-told, from: listener, to: log, carry: [item]}
  - {id: road-crossing-warning, cite: "5.3"}
  - {id: road-crossing-white, cite: "5.3"}
  - {id: road-crossing-repaired, cite: "5.2"}
  - {id: flagman-on, cite: "5.4"}
  - {id: flagman-notice, cite: "8.2"}
  - {id: flagman-off, cite: "5.4"}

  # Points maintenance
  - id: key-request
    cite: "4.2"
    optional: [train, side, until, text]
    wording:
      - ours: true
        text:
          hu: "Engedélyt kérek {place} váltóin munkát végezni[ a {train} számú vonat részére][ {side} felől][ {until:ig}][, a körzet: {text}]. Kéri: {name}."
          en: "I ask to work on the points at {place}[ for train {train}][ at the {side} end][ until {until}][, in the area: {text}]. Asked by {name}."
  - id: key-release
    cite: "4.2"
    optional: [train, side, until, text]
    opens: points-care
    wording:
      - ours: true
        text:
          hu: "{place} váltóin[ a {train} számú vonat részére][ {side} felől] {time:tól}[ {until:ig}] dolgozhat, a váltókat egyénileg lezártam[, a körzet: {text}]. Engedélyezte: {name}."
          en: "You may work on the points at {place}[ for train {train}][ at the {side} end] from {time}[ until {until}]; I have locked them one by one[, in the area: {text}]. Permitted by {name}."
  - id: throw-request
    cite: "4.2"
    needs: points-care
  - id: throw-permit
    cite: "4.2"
    needs: points-care
  - {id: train-warning, cite: "4.2"}
  - id: key-restore
    cite: "4.2"
    closes: points-care
    wording:
      - ours: true
        text:
          hu: "{place} váltóin a munkát {time:kor} befejeztem[, a {occupied}. vágány foglalt]. {name}."
          en: "I finished work on the points at {place} at {time}[; track {occupied} is occupied]. {name}."

  # Works and possessions
  - {id: works-request, cite: "11.1, 11.2"}
  - {id: works-permit, cite: "11.1, 11.2"}
  - {id: works-end, cite: "11.1, 11.2"}

  - id: restriction-notice
    act: note
    title: {hu: Sebességkorlátozás közlése, en: Tell of an unlisted speed limit}
    routes: [{from: [worker], to: [dispatcher]}, {from: [dispatcher, station], to: [dispatcher, station]}]
    fields: [from, to, speed, name]
    readBack: [from, to, speed]
    cite: "11.2"
    wording:
      - ours: true
        text:
          hu: "{from} és {to} között a kimutatásban nem szereplő, óránként {speed} kilométeres sebességkorlátozás van érvényben, a vonatokat értesíteni kell. {name}."
          en: "Between {from} and {to} an unlisted limit of {speed} kilometres an hour applies; crews must be told. {name}."

  - {id: works-plan, cite: "11.3"}
  - {id: possession-request, cite: "11.3"}
  - {id: consent, cite: "11.3"}
  - {id: possession-handover, cite: "11.3"}
  - {id: possession, cite: "11.3"}
  - {id: possession-end, cite: "11.3"}
  - {id: possession-notice, cite: "11.3"}
  - {id: possession-end-notice, cite: "11.3"}

  - id: stock
  - id: correction
  - id: track-correction
  - id: acknowledge
