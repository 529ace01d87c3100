# What the books themselves say. {} is a text's one blank.

book.traffic-log: {hu: Fejrovatos előjegyzési napló, en: Traffic log}
book.graph: {hu: Munkagrafikon, en: Train graph}
book.train-sheet: {hu: Vonatadatlap, en: Train sheet}
book.sign-ons: {hu: Bejelentkezések nyilvántartása, en: Sign-on register}
book.keys: {hu: Kulcs- és rádió-nyilvántartás, en: Key and radio register}
book.faults: {hu: Hibaelőjegyzési könyv, en: Fault book}
book.orders: {hu: Írásbeli rendelkezések, en: Written orders}

column.time: {hu: Naplózva, en: Logged}
column.made: {hu: Készült, en: Made}
column.happened: {hu: Időpont, en: Time}
column.train: {hu: Vonat, en: Train}
column.kind: {hu: Vonatnem, en: Kind}
column.speaker: {hu: Adta, en: From}
column.listener: {hu: Vette, en: To}
column.event: {hu: Esemény, en: Event}
column.words: {hu: Szöveg, en: Words}
column.channel: {hu: Csatorna, en: Channel}
column.from: {hu: Honnan, en: From}
column.place: {hu: Hely, en: Place}
column.track: {hu: Vágány, en: Track}
column.remark: {hu: Közlemény, en: Message}
column.length: {hu: Hossz (m), en: Length (m)}
column.radio: {hu: Rádió, en: Radio}
column.phone: {hu: Telefon, en: Phone}
column.answered: {hu: Visszaolvasva, en: Read back}
column.key: {hu: Kulcs, en: Key}
column.with: {hu: Egyéb, en: With it}
column.issued: {hu: Kiadva, en: Issued}
column.issuer: {hu: Kiadta, en: Issued by}
column.receiver: {hu: Átvette, en: Received by}
column.returned: {hu: Visszaadva, en: Returned}
column.returner: {hu: Visszaadta, en: Returned by}
column.taker: {hu: Visszavette, en: Taken back by}
column.reported: {hu: Bejelentve, en: Reported}
column.item: {hu: Jel, en: Item}
column.fault: {hu: Hiba, en: Fault}
column.reporter: {hu: Bejelentette, en: Reported by}
column.ended: {hu: Megszűnt, en: Ended}
column.ending: {hu: A megszűnés oka, en: Ended by}
column.order: {hu: Szám, en: "No."}
column.witnesses: {hu: Ellenjegyezte, en: Countersigned by}
column.arrives: {hu: Érkezik, en: Arrives}
column.departs: {hu: Indul, en: Departs}
column.permit: {hu: Engedély meddig, en: Permit up to}
column.reports: {hu: Jelentések, en: Reports}
column.keys-from: {hu: Kulcsfüggés feloldva, en: Keys from}
column.keys-to: {hu: Feloldás vége, en: Keys to}
column.route: {hu: Útvonal, en: Route}
column.driver: {hu: Mozdonyvezető, en: Driver}
column.dispatcher: {hu: Forgalomirányító, en: Dispatcher}
column.first: {hu: Első bejegyzés, en: First entry}
column.last: {hu: Utolsó bejegyzés, en: Last entry}
column.entries: {hu: Naplóbejegyzés, en: Entries}
column.valid: {hu: Érvényes, en: Valid}
column.status: {hu: Állapot, en: State}
column.remarks: {hu: Megjegyzés, en: Remarks}

status.refused: {hu: "Elutasítva.", en: "Refused."}
status.mismatch: {hu: "Hibás visszaolvasás:", en: "Wrong read-back:"}
status.alarm: {hu: "Riasztás:", en: "Alarm:"}
status.pending: {hu: "Visszaolvasásra vár.", en: "Awaiting its read-back."}
status.lapsed: {hu: "A visszaolvasás elmaradt (#{}).", en: "Never read back (#{})."}
status.replaced: {hu: "Újabb lépett a helyébe (#{}).", en: "Replaced by a newer one (#{})."}
status.withdrawing: {hu: "Visszavonás alatt, nem használható (#{}).", en: "Being withdrawn, not to be used (#{})."}
status.withdrawn: {hu: "Visszavonva (#{}).", en: "Withdrawn (#{})."}
status.retracted: {hu: "A jelentést visszavonták (#{}).", en: "Retracted (#{})."}
status.corrected: {hu: "A nyilvántartás helyesbítése felülírta (#{}).", en: "Overruled by a correction of the ledger (#{})."}
status.placed: {hu: "A nyilvántartás helyesbítése szerint (#{}).", en: "By a correction of the ledger (#{})."}
status.open: {hu: "Nincs lezárva.", en: "Still open."}
status.forward: {hu: "Áthozat.", en: "Brought forward."}
status.in-force: {hu: "Érvényben.", en: "In force."}
status.revoked: {hu: "Visszavonta: {}. számú rendelkezés.", en: "Revoked by order {}."}
status.ended: {hu: "A vonat menetével megszűnt.", en: "Ended with the train's run."}

form.readback: {hu: Visszaolvasás, en: Read-back}
form.witness: {hu: Tanú megerősítése, en: Witness}
form.alarm: {hu: Riasztás, en: Alarm}
form.text: {hu: Beírt szöveg, en: Typed text}
duty.false: {hu: Szolgálat átvétele, en: Post taken}
duty.true: {hu: Szolgálat leadása, en: Post left}

channel.app: {hu: alkalmazás, en: app}
channel.voice: {hu: rádió, en: radio}
channel.phone: {hu: telefon, en: phone}
channel.sms: {hu: SMS, en: SMS}
channel.keypad: {hu: telefongomb, en: keypad}

fault.interlocking: {hu: A biztosítóberendezés hibás., en: The interlocking has failed.}
fault.train-failure: {hu: A vonat szolgálatképtelen., en: The train has failed.}
fault.comms-failure: {hu: A mozdonyvezető nem érhető el., en: The driver cannot be reached.}

signal: {hu: "{}, jelző", en: "{}, signal"}
chainage: {hu: "{} szelvény", en: "chainage {}"}
points: {hu: "{} váltói", en: "points at {}"}
line-clear: {hu: állomások között, en: between desks}
made: {hu: "(készült: {})", en: "(made {})"}
partial: {hu: Hiányos, en: Incomplete}
partial.why:
  hu: Az ehhez a naphoz szükséges bejegyzések egy részének megőrzési ideje lejárt.
  en: Some of the entries that this day is made from are past their retention time.
correction: {hu: helyesbítés, en: correction}
"yes": {hu: igen, en: "yes"}
"no": {hu: nem, en: "no"}
articles: {hu: "|a|az|", en: "|the|"}
