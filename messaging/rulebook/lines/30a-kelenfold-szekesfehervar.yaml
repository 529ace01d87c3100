# Double track under central control from Martonvásár, with two desks. The interlocking keeps trains apart.
format: 1
id: kelenfold-szekesfehervar
number: 30a
name: Kelenföld – Székesfehérvár
instruction: 42895/2022/MAV
language: hu
timezone: Europe/Budapest
working: interlocked
doubleTrack: true

# Each chainage is about midway between the place's entry signals.
places:
  - {name: Székesfehérvár, chainage: 670+00, reportedBy: "station:Székesfehérvár"}
  - {name: Ódinnyés, chainage: 575+55}
  - {name: Dinnyés, halt: true}
  - {name: Agárd, halt: true}
  - {name: Gárdony, chainage: 504+54, tracks: {I: 738, II: 785, III: 701, IV: 730, V: 351}}
  - {name: Velencefürdő, halt: true}
  - {name: Velence, halt: true}
  - {name: Kápolnásnyék, chainage: 433+84, tracks: {I: 844, II: 786, III: 786, IV: 844, V: 229}}
  - {name: Pettend, halt: true}
  - {name: Baracska, halt: true}
  - {name: Martonvásár, chainage: 326+35, tracks: {I: 755, II: 750, III: 801, IV: 760, V: 312}}
  - {name: Tárnok, chainage: 240+80, tracks: {I: 901, II: 813, III: 755, IV: 515, V: 135}}
  - {name: Érd alsó elágazás, chainage: 206+64}
  - {name: Érd alsó, halt: true}
  - {name: Tétényliget, halt: true}
  - {name: Nagytétény, chainage: 159+00, tracks: {I: 965, II: 739, III: 739, IV: 305}}
  - {name: Kastélypark, halt: true}
  - {name: Budafok, halt: true}
  - {name: Albertfalva, halt: true}
  - {name: Kelenföld, reportedBy: "station:Kelenföld"}

# Lines 31 and 32, which lead to the desk of line 40a.
branches:
  - {from: Tárnok, places: [{name: Érd elágazás, reportedBy: "dispatcher:40a"}]}
  - {from: Érd alsó elágazás, places: [{name: Érd, reportedBy: "dispatcher:40a"}]}

posts:
  - "dispatcher:KÖFI-1"
  - "dispatcher:KÖFI-2"
  - "dispatcher:40a"
  - "station:Székesfehérvár"
  - "station:Kelenföld"
  - "attendant:Nagytétény"
  - "attendant:Tárnok"
  - "attendant:Kápolnásnyék"
  - "attendant:Gárdony"
  - controller

districts:
  "dispatcher:KÖFI-1": [Székesfehérvár, Ódinnyés, Gárdony, Kápolnásnyék]
  "dispatcher:KÖFI-2": [Martonvásár, Tárnok, Érd alsó elágazás, Nagytétény, Kelenföld]
  "dispatcher:40a": [Érd, Érd elágazás]

fields:
  desk:
    kind: choice
    label: {hu: Forgalomirányító, en: Desk}
    options:
      - {value: KÖFI-1, words: {hu: [KÖFI 1, KÖFI egy, KÖFI egyes], en: [KÖFI 1]}}
      - {value: KÖFI-2, words: {hu: [KÖFI 2, KÖFI kettő, KÖFI kettes], en: [KÖFI 2]}}
  signer: {kind: name, label: {hu: Kinek a neve, en: Whose name}}
  reporter: {kind: name, label: {hu: Bejelentő, en: Reported by}}
  date: {kind: text, label: {hu: Dátum, en: Date}}
  mode:
    kind: choice
    label: {hu: Üzemmód, en: Mode}
    options:
      - {value: shunting, words: {hu: [tolatási üzemmódba], en: [into shunting mode]}}
      - {value: running, words: {hu: [vonatüzemmódba], en: [out of shunting mode]}}
  protection:
    kind: choice
    label: {hu: Vonatbefolyásoló, en: Train protection}
    options:
      - {value: working, words: {hu: [működik], en: [working]}}
      - {value: failed, words: {hu: [nem működik], en: [not working]}}
      - {value: fitted, words: {hu: [van], en: [fitted]}}
      - {value: none, words: {hu: [nincs], en: [none]}}
      - {value: etcs, words: {hu: [ETCS], en: [ETCS]}}
      - {value: evm, words: {hu: [EVM], en: [EVM]}}
  vigilance:
    kind: choice
    label: {hu: Éberségi berendezés, en: Vigilance device}
    options:
      - {value: fitted, words: {hu: [van], en: [fitted]}}
      - {value: working, words: {hu: [működik], en: [working]}}
      - {value: failed, words: {hu: [nem működik], en: [not working]}}
      - {value: none, words: {hu: [nincs], en: [none]}}
  lookout:
    kind: choice
    label: {hu: Figyelésre kötelezett dolgozó, en: Second lookout}
    options:
      - {value: present, words: {hu: [van], en: [present]}}
      - {value: none, words: {hu: [nincs], en: [none]}}

rules:
  registration: {cite: "2.2"}
  phone-number: {cite: "2.2", radios: [gsm-r]}
  number-passed-on: {cite: "2.2"}
  early-sign-on: {cite: "2.2", minutes: 10}
  request-first: {cite: "8.1"}
  maximum-length: {cite: 1.3.1, metres: 750}
  branch-length:
    cite: 1.3.1
    metres: 600
    legs: [{from: Tárnok, to: Érd elágazás, bothWays: true}, {from: Érd alsó elágazás, to: Érd, bothWays: true}]
  line-clear:
    cite: "8.1"
    legs:
      - {from: Ódinnyés, to: Székesfehérvár, asks: "dispatcher:KÖFI-1", grants: "station:Székesfehérvár", bothWays: true}
      - {from: Nagytétény, to: Kelenföld, asks: "dispatcher:KÖFI-2", grants: "station:Kelenföld", bothWays: true}
      - {from: Tárnok, to: Érd elágazás, asks: "dispatcher:KÖFI-2", grants: "dispatcher:40a", bothWays: true}
      - {from: Érd alsó elágazás, to: Érd, asks: "dispatcher:KÖFI-2", grants: "dispatcher:40a", bothWays: true}
      - {from: Kápolnásnyék, to: Martonvásár, asks: "dispatcher:KÖFI-1", grants: "dispatcher:KÖFI-2", bothWays: true, whenFailed: true}
  one-train-in-section: {cite: "13.7"}
  stop-first: {cite: "8.4"}
  possession-consent: {cite: "11.3"}
  works-by-phone: {cite: "11.3"}
  listed-callers: {cite: "11.1"}
  # The instruction sets no time limits; these are ours.
  read-back-timer: {minutes: 2}
  end-of-run: {minutes: 720}
  running-timer: {minutes: 30}

forms:
  - id: register
    cite: "2.2"
    routes: [{from: [driver, conductor, shunter], to: ["dispatcher:KÖFI-1", "dispatcher:KÖFI-2"]}]
    fields: [train, desk, place, name]
    readBack: [train, phone]
    wording:
      - from: [driver]
        text:
          hu: "A {train} számú vonat mozdonyvezetője Martonvásár KÖFI központ {desk} forgalomirányítójánál jelentkezik.[ A mobiltelefon száma: {phone}.] ({name}, {place}[ állomás])"
          en: "The driver of train {train} signs on with dispatcher {desk} at Martonvásár.[ The mobile number is {phone}.] ({name}, at {place})"
        answer:
          hu: "Martonvásár KÖFI központ {desk} forgalomirányítója a {train} számú vonat jelentkezését vette.[ Visszaismétlem a mobiltelefon számát: {phone}.] ({name})"
          en: "Dispatcher {desk} at Martonvásár has received the sign-on of train {train}.[ I repeat the mobile number: {phone}.] ({name})"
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
    routes: [{from: [dispatcher, station], to: [dispatcher, station]}]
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
    wording:
      - ours: true
        text:
          hu: "A {train} számú vonat <{to} állomásra|{to:ra}> jöhet. {name}."
          en: "Train {train} may come to {to}. {name}."

  - id: deny
  - id: withdraw

  - id: departed
    cite: "8.2"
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
    cite: "8.4"
    then:
      - {form: stopped, from: listener, to: speaker}
  - {id: stopped, cite: "8.4"}
  - id: terminate
  - id: danger
    then:
      - {form: controller-told, from: speaker, to: controller, carry: [text]}
      - {form: controller-told, from: listener, to: controller, carry: [text]}
  - {id: fault, cite: "3.1.2"}
  - {id: visibility, cite: "8.6"}
  - id: crew-change
  - id: phone-request
    act: note
    title: {hu: Telefonszám kérése, en: Ask for the phone number}
    cite: "2.2"
    routes: [{from: ["dispatcher:KÖFI-1", "dispatcher:KÖFI-2"], to: [driver]}]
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
    cite: "13.2, 13.7"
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
    cite: "13.2, 13.7"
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
  - {id: block-signal-request, cite: "13.3"}
  - {id: block-signal-permit, cite: "13.3"}
  - {id: signal-put-back, cite: "13.4.4, 13.4.5"}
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
  - {id: preparation-request, cite: "12.2.1"}
  - {id: preparation-permit, cite: "12.2.1"}
  - {id: running-report, cite: "2.2, 12.7"}

  - id: protection-order
    act: note
    title: {hu: Vonatbefolyásoló átkapcsolása, en: Order train protection switched}
    routes: [{from: [dispatcher], to: [driver]}]
    fields: [train, place, mode, name]
    readBack: [train, place, mode]
    cite: "13.7"
    then: [{form: protection-switched, from: listener, to: speaker, carry: [place, mode], check: true}]
    wording:
      - ours: true
        text:
          hu: "A {train} számú vonat {place} jelzőjénél álljon meg, a vonatbefolyásolót kapcsolja {mode}, és ezt jelentse. {name}."
          en: "Train {train}, stop at the signal of {place}, switch train protection {mode}, and report it. {name}."

  - id: protection-switched
    act: note
    title: {hu: Vonatbefolyásoló átkapcsolva, en: Train protection switched}
    routes: [{from: [driver], to: [dispatcher]}]
    fields: [train, place, mode, name]
    cite: "13.7"
    opens: protection-switched
    wording:
      - ours: true
        text:
          hu: "A {train} számú vonat {place} jelzőjénél áll, a vonatbefolyásolót {mode} kapcsoltam. {name}."
          en: "Train {train} stands at the signal of {place}; I have switched train protection {mode}. {name}."

  - id: protection-proceed
    act: note
    title: {hu: Továbbhaladás átkapcsolás után, en: Go on after switching}
    routes: [{from: [dispatcher], to: [driver]}]
    fields: [train, place, name]
    readBack: [train, place]
    cite: "13.7"
    needs: protection-switched
    closes: protection-switched
    wording:
      - ours: true
        text:
          hu: "Az átkapcsolást tudomásul vettem, a {train} számú vonat {place} jelzőjétől továbbhaladhat. {name}."
          en: "I have noted the switch; train {train} may go on from the signal of {place}. {name}."

  # Orders
  - id: order
    cite: "8.4"
    routes: &issuers [{from: [dispatcher, station, attendant], to: [driver, conductor, shunter]}]
    then: &logged
      - {form: order-logged, from: speaker, to: log}
      - {form: order-delivered, from: speaker, to: log, carry: [order]}
  - id: order-revoke
    cite: "8.4"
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
  - id: delivery-request
    cite: "8.4.1"
    then:
      - {form: order-delivered, from: listener, to: speaker}
  - id: order-delivered
    cite: "8.4.1"
    routes: [{from: [conductor, shunter, attendant, station, dispatcher], to: [dispatcher, station]}, {from: [station, attendant], to: [log]}]
    wording:
      - text:
          hu: "A {train} sz. vonat személyzete a {order} sz. Írásbeli rendelkezésen értesítve[. {name}]."
          en: "The crew of train {train} has been notified by written order {order}[. {name}]."

  - id: proxy-signature
    act: note
    title: {hu: Aláírás más helyett, en: Sign for another}
    routes: [{from: [dispatcher, driver], to: [log]}]
    fields: [signer, name]
    cite: "8.4, 11.3"
    wording:
      - text:
          hu: "{signer} s.k."
          en: "Signed for {signer}."

  - id: order-logged
    act: note
    title: {hu: Élőszavas rendelkezés előjegyzése, en: Log an oral order}
    routes: [{from: [dispatcher], to: [log]}]
    fields: [train, item, name]
    optional: [text]
    cite: "8.4"
    wording:
      - text:
          hu: "A {train} sz. vonat értesítve (EVIG utasítás „Az ÍR szövegmintáiról” {item} pontja) alapján.[ Helye: {text}.]"
          en: "Train {train} has been notified under item {item} of the catalogue of written orders.[ Location: {text}.]"

  - id: documents
    act: note
    title: {hu: Menetokmányok küldése, en: Send the running documents}
    routes: [{from: [dispatcher], to: [driver]}]
    fields: [train, timetable, slowlist, text, name]
    optional: [date]
    readBack: [train, timetable, slowlist, text]
    cite: "8.4.2"
    wording:
      - text:
          hu: "[IRR_{date}, {train} ]Csatoltan küldöm a {train} sz. vonat közlekedéséhez szükséges dokumentumokat. A dokumentumok megérkezését azok azonosítószáma szerint, a közlekedéssel kapcsolatos rendelkezések tudomásulvételét kérem visszaigazolni. 1. A {train} sz. vonat részére kézbesített {timetable} sz. menetrend alapján közlekedik. 2. A {train} sz. vonat a {slowlist} számú egyedi azonosítóval rendelkező Lassúmenet kimutatás alapján közlekedik. 3. Közlekedéssel kapcsolatos rendelkezések {text} 4. {name}"
          en: "[IRR_{date}, {train} ]I attach the documents for train {train}. Please confirm them by their numbers, and that you have noted the orders. It runs to timetable {timetable} and slow-order list {slowlist}. The orders are: {text}. Signed by {name}."

  - id: ready-logged
    act: note
    title: {hu: Készre jelentés előjegyzése, en: Log a ready report}
    routes: [{from: [dispatcher], to: [log]}]
    fields: [time, train, protection, vigilance, lookout, reporter, name]
    cite: "12.7"
    opens: readiness
    wording:
      - text:
          hu: "{time} {train} sz. vonat IK. V: {protection}, É: {vigilance}, F: {lookout}, {reporter}, {name}"
          en: "At {time} train {train} is ready. Train protection: {protection}, vigilance device: {vigilance}, second lookout: {lookout}. Reported by {reporter}, logged by {name}."

  - id: desk-handover
    act: note
    title: {hu: Szolgálatátadás, en: Hand over the desk}
    routes: [{from: [dispatcher], to: [log]}]
    fields: [time, signer, text, name]
    cite: "3.1.4, 7.2, 12.1"
    wording:
      - ours: true
        text:
          hu: "A szolgálatot {time:kor} átadtam, átvette: {signer}. Nyitott ügyek: {text}. Átadta: {name}."
          en: "I handed over duty at {time} to {signer}. Open matters: {text}. Handed over by {name}."

  - id: intervention
    act: note
    title: {hu: Beavatkozás a másik körzetben, en: Intervened in the other district}
    routes: [{from: [dispatcher], to: [dispatcher]}]
    fields: [place, text, name]
    readBack: [place]
    cite: "1.4"
    urgent: true
    wording:
      - ours: true
        text:
          hu: "Veszély miatt beavatkoztam a körzetében {place} térségében, intézkedésem: {text}. Közölte: {name}."
          en: "Because of danger I have intervened in your district near {place}, as follows: {text}. Told by {name}."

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
  - {id: work-permit, cite: "11.4"}

  # Shunting and stabling
  - {id: shunt-leader, cite: "6.2"}
  - {id: remote-shunt-request, cite: "6.3"}
  - {id: remote-shunt-permit, cite: "6.3"}
  - {id: shunt-route-request, cite: "6.3"}
  - {id: shunt-route-set, cite: "6.3"}
  - {id: shunt-stop, cite: "6.5"}
  - {id: shunt-resume, cite: "6.5"}
  - id: shunt-out-request
    cite: "6.6"
    then:
      - {form: shunt-out-consent-request, from: listener, to: "station:Kelenföld", when: {side: Kelenföld}, carry: [place, side]}
      - {form: shunt-out-consent-request, from: listener, to: "station:Székesfehérvár", when: {side: Székesfehérvár}, carry: [place, side]}
      - {form: shunt-out-consent-request, from: listener, to: "dispatcher:40a", when: {side: Érd elágazás}, carry: [place, side]}
      - {form: shunt-out-consent-request, from: listener, to: "dispatcher:KÖFI-2", when: {side: Martonvásár}, carry: [place, side]}
      - {form: shunt-out-consent-request, from: listener, to: "dispatcher:KÖFI-1", when: {side: Kápolnásnyék}, carry: [place, side]}
  - {id: shunt-out-consent-request, cite: "6.6"}
  - {id: shunt-out-consent, cite: "6.6"}
  - id: shunt-out-permit
    cite: "6.6"
    bars: true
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
  - {id: stabling-consent, cite: "6.7, 7.2"}
  - id: securing-query
    cite: "7.3"
    then:
      - {form: secured, from: listener, to: speaker, carry: [place]}
  - {id: secured, cite: "7.1"}
  - {id: securing-removed, cite: "7.1"}

  # Attendants
  - id: attendance-begun
    act: note
    title: {hu: Jelenlétes szolgálat kezdete, en: Attendant on duty}
    routes: [{from: [attendant], to: [dispatcher, log]}]
    fields: [time, name]
    optional: [place, date]
    cite: "1.6, 3.2"
    opens: attendance
    wording:
      - text:
          hu: "Jelenlétes szolgálat megkezdve {date} {time} {name}"
          en: "Attendant's duty begun on {date} at {time}. {name}."
      - text:
          hu: "{time:kor} {place} állomáson a jelenlétes szolgálat megkezdve {name}"
          en: "At {time} the attendant's duty at {place} begun. {name}."

  - id: attendance-ended
    act: note
    title: {hu: Jelenlétes szolgálat vége, en: Attendant off duty}
    routes: [{from: [attendant], to: [dispatcher, log]}]
    fields: [time, name]
    optional: [place, date]
    cite: "1.6, 3.2"
    closes: attendance
    wording:
      - text:
          hu: "Jelenlétes szolgálat befejezve {date} {time} {name}"
          en: "Attendant's duty ended on {date} at {time}. {name}."
      - text:
          hu: "{time:kor} {place} állomáson a jelenlétes szolgálat befejezve {name}"
          en: "At {time} the attendant's duty at {place} ended. {name}."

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
  - {id: controller-told, cite: "13.2, 13.5"}
  - {id: signalling-told, cite: "13.2, 13.5"}
  - {id: track-desk-told, cite: "13.2, 13.5"}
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
    fields: [place, item, lie, time, signer, name]
    cite: "13.5"
    wording:
      - ours: true
        text:
          hu: "{place} {item} számú váltója {time:tól} {lie} irányban biztonsági betéttel lezárva, lezárta: {signer}."
          en: "At {place}, points {item} have been clamped since {time} in the {lie} position, by {signer}."

  - id: road-crossing-failed
    cite: "5.2, 5.3"
    then:
      - {form: signalling-told, from: speaker, to: log, carry: [item]}
      - {form: signalling-told, from: listener, to: log, carry: [item]}
  - {id: road-crossing-warning, cite: "5.3"}
  - {id: road-crossing-white, cite: "5.3"}
  - {id: road-crossing-repaired, cite: "5.2"}
  - {id: flagman-on, cite: "5.4"}
  - id: flagman-notice
    cite: "8.2"
    fields: [train, time, speed, name]
    optional: []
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
  - {id: works-request, cite: "11.1"}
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

  - id: vehicle-work-request
    act: ask
    title: {hu: Járműjavítás kérése, en: Ask to repair or clean vehicles}
    routes: [{from: [worker, attendant], to: [dispatcher]}]
    fields: [place, track, phone, until, name]
    cite: "6.8"
    wording:
      - ours: true
        text:
          hu: "Engedélyt kérek {place} {track}. vágányán {until:ig} járművek javítására vagy tisztítására, telefon: {phone}. {name}."
          en: "I ask to repair or clean vehicles at {place} on track {track} until {until}, phone {phone}. {name}."

  - id: vehicle-work-permit
    act: note
    title: {hu: Járműjavítás engedélyezése, en: Permit work on vehicles}
    routes: [{from: [dispatcher], to: [worker, attendant]}]
    fields: [place, track, until, name]
    readBack: [place, track, until]
    cite: "6.8"
    grants: vehicle-work-request
    opens: vehicle-work
    wording:
      - ours: true
        text:
          hu: "{place} {track}. vágányán a járműveken {until:ig} dolgozhatnak. {name}."
          en: "You may work on the vehicles at {place} on track {track} until {until}. {name}."

  - id: vehicle-work-end
    act: note
    title: {hu: Járműjavítás vége, en: Work on vehicles ended}
    routes: [{from: [worker, attendant], to: [dispatcher]}]
    fields: [place, time, name]
    cite: "6.8"
    closes: vehicle-work
    wording:
      - ours: true
        text:
          hu: "A járműveken a munkát {place} állomáson {time:kor} befejeztük. {name}."
          en: "We finished work on the vehicles at {place} at {time}. {name}."

  - id: attendant-possession
    act: note
    title: {hu: A jelenlétes értesítése vágányzárról, en: Tell the attendant of a possession}
    routes: [{from: [dispatcher], to: [attendant]}]
    fields: [from, to, name]
    readBack: [from, to]
    cite: "11.3"
    needs: attendance
    wording:
      - ours: true
        text:
          hu: "Jelenlétes, {from} és {to} között vágányzár kezdődött. {name}."
          en: "Attendant, a possession has begun between {from} and {to}. {name}."

  - id: attendant-possession-end
    act: note
    title: {hu: A jelenlétes értesítése a végéről, en: Tell the attendant of its end}
    routes: [{from: [dispatcher], to: [attendant]}]
    fields: [from, to, name]
    readBack: [from, to]
    cite: "11.3"
    needs: attendance
    wording:
      - ours: true
        text:
          hu: "Jelenlétes, {from} és {to} között a vágányzár véget ért. {name}."
          en: "Attendant, the possession between {from} and {to} has ended. {name}."

  - id: scene-release
    act: note
    title: {hu: A helyszín megváltoztatható, en: Release an incident scene}
    routes: [{from: [controller], to: [dispatcher, attendant, worker]}]
    fields: [place, name]
    readBack: [place]
    cite: "14.2"
    wording:
      - ours: true
        text:
          hu: "A rendkívüli esemény helyszíne {place} térségében megváltoztatható. {name}."
          en: "The scene of the incident near {place} may be altered. {name}."

  - {id: works-plan, cite: "11.3"}
  - {id: possession-request, cite: "11.3"}
  - {id: consent, cite: "11.3"}
  - {id: possession-handover, cite: "11.3"}
  - id: possession
    cite: "11.3"
    then:
      - {form: possession-notice, from: speaker, to: "station:Székesfehérvár", when: {from: Székesfehérvár}, carry: [from, to]}
      - {form: possession-notice, from: speaker, to: "station:Székesfehérvár", when: {to: Székesfehérvár}, carry: [from, to]}
      - {form: possession-notice, from: speaker, to: "station:Kelenföld", when: {from: Kelenföld}, carry: [from, to]}
      - {form: possession-notice, from: speaker, to: "station:Kelenföld", when: {to: Kelenföld}, carry: [from, to]}
      - {form: possession-notice, from: speaker, to: "dispatcher:40a", when: {from: Érd}, carry: [from, to]}
      - {form: possession-notice, from: speaker, to: "dispatcher:40a", when: {to: Érd}, carry: [from, to]}
      - {form: possession-notice, from: speaker, to: "dispatcher:40a", when: {from: Érd elágazás}, carry: [from, to]}
      - {form: possession-notice, from: speaker, to: "dispatcher:40a", when: {to: Érd elágazás}, carry: [from, to]}
      - {form: possession-notice, from: speaker, to: "dispatcher:KÖFI-1", when: {from: Ódinnyés}, carry: [from, to]}
      - {form: possession-notice, from: speaker, to: "dispatcher:KÖFI-1", when: {to: Ódinnyés}, carry: [from, to]}
      - {form: possession-notice, from: speaker, to: "dispatcher:KÖFI-2", when: {from: Nagytétény}, carry: [from, to]}
      - {form: possession-notice, from: speaker, to: "dispatcher:KÖFI-2", when: {to: Nagytétény}, carry: [from, to]}
      - {form: possession-notice, from: speaker, to: "dispatcher:KÖFI-2", when: {from: Tárnok}, carry: [from, to]}
      - {form: possession-notice, from: speaker, to: "dispatcher:KÖFI-2", when: {to: Tárnok}, carry: [from, to]}
      - {form: possession-notice, from: speaker, to: "dispatcher:KÖFI-2", when: {from: Érd alsó elágazás}, carry: [from, to]}
      - {form: possession-notice, from: speaker, to: "dispatcher:KÖFI-2", when: {to: Érd alsó elágazás}, carry: [from, to]}
      - {form: possession-notice, from: speaker, to: "dispatcher:KÖFI-2", when: {from: Martonvásár}, carry: [from, to]}
      - {form: possession-notice, from: speaker, to: "dispatcher:KÖFI-2", when: {to: Martonvásár}, carry: [from, to]}
      - {form: possession-notice, from: speaker, to: "dispatcher:KÖFI-1", when: {from: Kápolnásnyék}, carry: [from, to]}
      - {form: possession-notice, from: speaker, to: "dispatcher:KÖFI-1", when: {to: Kápolnásnyék}, carry: [from, to]}
      - {form: attendant-possession, from: speaker, to: "attendant:Nagytétény", carry: [from, to]}
      - {form: attendant-possession, from: speaker, to: "attendant:Tárnok", carry: [from, to]}
      - {form: attendant-possession, from: speaker, to: "attendant:Kápolnásnyék", carry: [from, to]}
      - {form: attendant-possession, from: speaker, to: "attendant:Gárdony", carry: [from, to]}
  - id: possession-end
    cite: "11.3"
    then:
      - {form: possession-end-notice, from: listener, to: "station:Székesfehérvár", when: {from: Székesfehérvár}, carry: [from, to]}
      - {form: possession-end-notice, from: listener, to: "station:Székesfehérvár", when: {to: Székesfehérvár}, carry: [from, to]}
      - {form: possession-end-notice, from: listener, to: "station:Kelenföld", when: {from: Kelenföld}, carry: [from, to]}
      - {form: possession-end-notice, from: listener, to: "station:Kelenföld", when: {to: Kelenföld}, carry: [from, to]}
      - {form: possession-end-notice, from: listener, to: "dispatcher:40a", when: {from: Érd}, carry: [from, to]}
      - {form: possession-end-notice, from: listener, to: "dispatcher:40a", when: {to: Érd}, carry: [from, to]}
      - {form: possession-end-notice, from: listener, to: "dispatcher:40a", when: {from: Érd elágazás}, carry: [from, to]}
      - {form: possession-end-notice, from: listener, to: "dispatcher:40a", when: {to: Érd elágazás}, carry: [from, to]}
      - {form: possession-end-notice, from: listener, to: "dispatcher:KÖFI-1", when: {from: Ódinnyés}, carry: [from, to]}
      - {form: possession-end-notice, from: listener, to: "dispatcher:KÖFI-1", when: {to: Ódinnyés}, carry: [from, to]}
      - {form: possession-end-notice, from: listener, to: "dispatcher:KÖFI-2", when: {from: Nagytétény}, carry: [from, to]}
      - {form: possession-end-notice, from: listener, to: "dispatcher:KÖFI-2", when: {to: Nagytétény}, carry: [from, to]}
      - {form: possession-end-notice, from: listener, to: "dispatcher:KÖFI-2", when: {from: Tárnok}, carry: [from, to]}
      - {form: possession-end-notice, from: listener, to: "dispatcher:KÖFI-2", when: {to: Tárnok}, carry: [from, to]}
      - {form: possession-end-notice, from: listener, to: "dispatcher:KÖFI-2", when: {from: Érd alsó elágazás}, carry: [from, to]}
      - {form: possession-end-notice, from: listener, to: "dispatcher:KÖFI-2", when: {to: Érd alsó elágazás}, carry: [from, to]}
      - {form: possession-end-notice, from: listener, to: "dispatcher:KÖFI-2", when: {from: Martonvásár}, carry: [from, to]}
      - {form: possession-end-notice, from: listener, to: "dispatcher:KÖFI-2", when: {to: Martonvásár}, carry: [from, to]}
      - {form: possession-end-notice, from: listener, to: "dispatcher:KÖFI-1", when: {from: Kápolnásnyék}, carry: [from, to]}
      - {form: possession-end-notice, from: listener, to: "dispatcher:KÖFI-1", when: {to: Kápolnásnyék}, carry: [from, to]}
      - {form: attendant-possession-end, from: listener, to: "attendant:Nagytétény", carry: [from, to]}
      - {form: attendant-possession-end, from: listener, to: "attendant:Tárnok", carry: [from, to]}
      - {form: attendant-possession-end, from: listener, to: "attendant:Kápolnásnyék", carry: [from, to]}
      - {form: attendant-possession-end, from: listener, to: "attendant:Gárdony", carry: [from, to]}
  - {id: possession-notice, cite: "11.3"}
  - {id: possession-end-notice, cite: "11.3"}

  - id: stock
  - id: correction
  - id: track-correction
  - id: acknowledge
