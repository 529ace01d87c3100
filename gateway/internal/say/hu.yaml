# Hungarian, by the English format. A translation has the verbs of its key, in the same order.

# Names of columns, roles and kinds, each as an import reads it.
id: törzsszám
name: név
role: munkakör
train: vonat
place: állomás
arrival: érkezés
departure: indulás
driver: mozdonyvezető
conductor: vonatvezető
shunter: tolatásvezető
dispatcher: forgalomirányító
station: forgalmi szolgálattevő
attendant: váltókezelő
flagman: jelzőőr
worker: munkavezető
controller: vonalirányító
investigator: vizsgáló
supervisor: felügyelő
admin: rendszergazda
passenger: személyvonat
freight: tehervonat
work: munkavonat
engine: mozdonyvonat

# Errors of other packages.
'this line is not UTF-8, but others are; type its accented letters again':
  'ez a sor nem UTF-8 kódolású, más sorok viszont igen; írja be újra az ékezetes betűit'
'this is not a text file in a known encoding; save it as UTF-8': 'ez nem ismert kódolású szövegfájl; mentse UTF-8 kódolással'
the last administrator cannot be removed or demoted: 'az utolsó rendszergazda nem törölhető, és a munkaköre sem vehető el'
file does not exist: ez a fájl hiányzik
'zip: not a valid zip file': a fájl sérült vagy csonka
'zip: checksum error': a fájl sérült

# Tables.
'row %d: %w': '%d. sor: %w'
'there are more faults than these %d': 'ezen az első %d hibán kívül több is van'
'this is an old Excel file, or one with a password; save it as XLSX or CSV':
  'ez régi vagy jelszóval védett Excel-fájl; mentse XLSX vagy CSV formátumban'
'there is no header row; it needs the columns %s': 'nincs fejléc; ezek az oszlopok kellenek: %s'
'the header has no column for %s': 'a fejlécből hiányzik: %s'
'the headers %.40q and %.40q mean the same column; rename or remove one':
  '%.40q és %.40q ugyanazt az oszlopot jelenti; az egyiket nevezze át vagy törölje'
'%.40q stands beyond the last column; a cell with a separator in it needs quotes':
  '%.40q az utolsó oszlop után áll; az elválasztójelet tartalmazó cellát idézőjelbe kell tenni'
'it is longer than %d kB; is a closing quote missing?': 'hosszabb, mint %d kB; nem hiányzik egy záró idézőjel?'
'a quote is out of place; put the whole cell in quotes, and write a quote inside it as ""':
  'egy idézőjel rossz helyen áll; tegye idézőjelbe az egész cellát, a benne lévő idézőjelet pedig így írja: ""'
'the workbook has more than %d sheets; save the table alone':
  'a munkafüzetben több mint %d munkalap van; mentse külön a táblázatot'
'the sheets %q and %q both have such a table; hide or remove all but one':
  'több munkalapon is van ilyen táblázat (%q, %q); egy kivételével rejtse el vagy törölje őket'
'this is a ZIP but no XLSX workbook; save the table as XLSX or CSV':
  'ez ZIP-fájl, de nem XLSX-munkafüzet; mentse a táblázatot XLSX vagy CSV formátumban'
'the workbook is too large when unpacked; save the table alone, or as CSV':
  'a munkafüzet kicsomagolva túl nagy; mentse a táblázatot külön, vagy CSV formátumban'
it is nested too deeply: túl mélyen egymásba ágyazott
'the workbook cannot be read: %w': 'a munkafüzet nem olvasható: %w'
'the ZIP or workbook cannot be read: %w': 'a ZIP-fájl vagy a munkafüzet nem olvasható: %w'
'row %d has more than %d columns': '%d. sor: több mint %d oszlopa van'
'the file has more than %d rows': 'a fájl több mint %d sorból áll'
'Columns not read: %.200q.': 'Be nem olvasott oszlopok: %.200q.'
'%s and %d more': '%s és még %d'

# Staff.
staff id: törzsszám
phone number: telefonszám
the file lists nobody: a fájlban senki sem szerepel
'the header has no column for lines, and %.40q is not understood; add the column lines, in which an empty cell means every line':
  'a fejlécben nincs "vonalak" oszlop, ez pedig nem értelmezhető: %.40q; vegye fel a "vonalak" oszlopot, amelyben az üres cella minden vonalat jelent'
'staff id %.40q is malformed: use 1 to 32 unaccented letters, digits, ''.'', ''_'' or ''-''':
  'hibás törzsszám: %.40q; 1–32 ékezet nélküli betűből, számjegyből, pontból, aláhúzásból vagy kötőjelből állhat'
'staff id %.40q is %.80q here, but %.80q in row %d': 'a(z) %.40q törzsszámhoz itt %.80q tartozik, korábban viszont %.80q (%d. sor)'
'staff id %.40q has the phone number %s here, but %s above':
  'a(z) %.40q törzsszámhoz itt a %s telefonszám tartozik, feljebb viszont a %s'
'staff id %q differs from the roster''s %q only in leading zeros; write it alike, or list both':
  'a(z) %q törzsszám csak a kezdő nullákban tér el a névsorban lévőtől (%q); írja ugyanúgy, vagy sorolja fel mindkettőt'
the name is empty: hiányzik a név
'the name is not valid UTF-8': 'a név nem érvényes UTF-8 szöveg'
'the name has %d characters; the most is %d': 'a név %d karakterből áll; legfeljebb %d lehet'
'the name %q has a control character': 'vezérlőkarakter van a névben: %q'
'the name %.80q may have lost its accents; check it, and save the file as UTF-8 or XLSX':
  'lehet, hogy elvesztek a név ékezetei: %.80q; ellenőrizze, és mentse a fájlt UTF-8 kódolással vagy XLSX formátumban'
'no role is given; choose from %s': 'hiányzik a munkakör; ezek közül választhat: %s'
'unknown role %.40q; choose from %s': 'ismeretlen munkakör: %.40q; ezek közül választhat: %s'
'an investigator cannot also have an operating role, or any other: nobody examines their own work':
  'a vizsgálónak nem lehet más munkaköre: senki sem vizsgálhatja a saját munkáját'
'line id %.40q is blank or unreadable; for every line, give none':
  'üres vagy olvashatatlan vonalazonosító: %.40q; ha minden vonalra érvényes, hagyja üresen a cellát'
'there is no line %.40q; the lines are %s': 'nincs ilyen vonal: %.40q; a vonalak: %s'
'several lines have the number %s; name one by its id: %s': 'több vonal száma is %s; az azonosítójával nevezze meg: %s'
'the phone number %.40q is not in E.164, as in +36305550123': 'a telefonszám nem nemzetközi alakú: %.40q; így írja: +36305550123'
'%.40q is not one whole phone number; write it as in +36305550123': '%.40q nem egyetlen teljes telefonszám; így írja: +36305550123'
'the %s %.40q has been rounded by a spreadsheet; make the column text, and type it again':
  'a %s értékét a táblázatkezelő kerekítette: %.40q; állítsa az oszlopot szöveg formátumúra, és írja be újra'
'you administer only the staff of %s, and %s is not, or would not be, limited to that':
  'Ön csak ennek a dolgozóit kezeli: %s; %s viszont máshol is dolgozik vagy dolgozna'
'%s is you, and you are the last administrator of some of your lines; make another first':
  '%s Ön, és legalább egy vonalának Ön az utolsó rendszergazdája; előbb nevezzen ki egy másikat'
1 person: 1 fő
'%d people': '%d fő'
'%s: %d new, %d changed, %d unchanged.': '%s: %d új, %d módosult, %d változatlan.'
'New, and without a password until enrolled: %s.': 'Új, a regisztrálásig jelszó nélkül: %s.'
'Changed: %s.': 'Módosult: %s.'
'Not in the file, and kept: %s.': 'Nincs a fájlban, de megmarad: %s.'
'Each of their roles counts on all of their lines: %s.': 'Minden munkakörük az összes vonalukon érvényes: %s.'
'These share a phone number, so on duty together only their codes tell them apart: %s.':
  'Közös a telefonszámuk, ezért ha egyszerre vannak szolgálatban, csak a kódjuk különbözteti meg őket: %s.'

# Timetables.
'%q could be hours and minutes, or a part of a day; write it as in 06:30':
  '%q lehet óra és perc, de a nap törtrésze is; így írja: 06:30'
'%.40q is not a time; write it as in 06:30': '%.40q nem időpont; így írja: 06:30'
'the days %.40q are not understood; write them as in 1-5 or 6,7, where 1 is Monday':
  'a napok nem értelmezhetők: %.40q; így írja: 1-5 vagy 6,7, ahol az 1 a hétfő'
'%.40q is not a train number': '%.40q nem vonatszám'
'the train number is missing; every row needs it, and a merged cell counts only in its first row':
  'hiányzik a vonatszám; minden sorban kell, az egyesített cella pedig csak az első sorában számít'
the place is missing: hiányzik a szolgálati hely
'no line has the place %.60q': 'egyik vonalon sincs ilyen szolgálati hely: %.60q'
'there is neither an arrival nor a departure; give one, or leave the row out':
  'nincs sem érkezés, sem indulás; adja meg valamelyiket, vagy hagyja ki a sort'
'unknown kind %.40q; choose from %s': 'ismeretlen vonatnem: %.40q; ezek közül választhat: %s'
'train %s has days here, but none in its first row': 'a(z) %s sz. vonatnál itt vannak napok, az első sorában viszont nincsenek'
'train %s is %s here, but %s above': 'a(z) %s sz. vonat itt %s, feljebb viszont %s'
'train %s has other times for this place in row %d': 'a(z) %s sz. vonatnak ugyanitt más ideje is van (%d. sor)'
'train %s has no other row on the line of this place': 'a(z) %s sz. vonatnak nincs másik sora ennek a szolgálati helynek a vonalán'
'train %s: %w': '%s sz. vonat: %w'
'train %s %w': '%s sz. vonat: %w'
'its places are on both %s and %s; choose with --line':
  'szolgálati helyei két vonalon is megvannak (%s, %s); válasszon a --line kapcsolóval'
'is at %s at %s, and at %s at %s (row %d), which is not the order of its places':
  '%s %s és %s %s (%d. sor) nem a szolgálati helyek sorrendjét követi'
'would run from %s to %s by its times, against both its rows and its number':
  'az idők szerint %s felől %s felé haladna, ami a sorainak és a számának is ellentmond'
'leaves %s at %s, before it arrives at %s': '%s: az indulás (%s) korábbi az érkezésnél (%s)'
'is at %s at %s, before it leaves %s at %s (row %d)': '%s %s korábbi, mint az indulása innen: %s %s (%d. sor)'
'would need from %s (row %d) until %s to reach %s': '%s (%d. sor) után csak %s-kor érne ide: %s'
'the file has no train that calls at two places of the line %s':
  'a fájl egyik vonata sem érinti ennek a vonalnak két szolgálati helyét: %s'
the file has no train that calls at two places of any line: a fájl egyik vonata sem érinti valamely vonal két szolgálati helyét
'the timetable of %s is too large; import a shorter period': '%s menetrendje túl nagy; rövidebb időszakot töltsön be'
1 train: 1 vonat
'%d trains': '%d vonat'
'Line %s (%s): %s, %d calls.': '%s. sz. vonal (%s): %s, %d megállás vagy áthaladás.'
'No train calls at %s.': 'Egy vonat sem érinti: %s.'
'Odd trains start from the %s end, so these get no crossings: %s.':
  'A páratlan vonatok %s felől indulnak, ezért ezek nem kapnak vonattalálkozást: %s.'
'Left out: 1 trip that is no train of these lines.': 'Kimaradt 1 járat, amely nem ezeknek a vonalaknak a vonata.'
'Left out: %d trips that are no trains of these lines.': 'Kimaradt %d járat, amely nem ezeknek a vonalaknak a vonata.'
'This timetable was in force already.': 'Már ez a menetrend volt érvényben.'

# GTFS.
'this is not one GTFS feed: it needs one stop_times.txt': 'ez nem egyetlen GTFS-adatcsomag: pontosan egy stop_times.txt kell bele'
'the file has more than %d entries': 'a fájlban több mint %d tétel van'
'it has more than %d MiB; cut the feed down to its trains': 'nagyobb, mint %d MiB; csak a vonatokat hagyja meg az adatcsomagban'
it grew while it was read: olvasás közben megnőtt
the stop_id is missing: hiányzik a stop_id
'no trip has the service_id %.40q; write it as %.40q, or leave the row out':
  'egyik járatnak sincs ilyen service_id értéke: %.40q; írja így: %.40q, vagy hagyja ki a sort'
'Services in the calendars that no trip has: %s.': 'Közlekedési rendek, amelyek egyik járathoz sem tartoznak: %s.'
'unknown time zone %.40q': 'ismeretlen időzóna: %.40q'
'the stop_id %.40q is used twice': 'ez a stop_id kétszer szerepel: %.40q'
'the service_id %.40q is used twice': 'ez a service_id kétszer szerepel: %.40q'
'the trip_id %.40q is in row %d too': 'ez a trip_id máshol is szerepel: %.40q (%d. sor)'
'the parent_station %.40q is no stop_id': 'ez a parent_station nem létező stop_id: %.40q'
'%s must be 0 or 1, not %.40q': '%s értéke 0 vagy 1 lehet, nem %.40q'
'exception_type must be 1 or 2, not %.40q': 'az exception_type értéke 1 vagy 2 lehet, nem %.40q'
'%.40q is not a date; write it as in 20260302': '%.40q nem dátum; így írja: 20260302'
'stops.txt has no stop_id %.40q': 'a stops.txt fájlban nincs ilyen stop_id: %.40q'
'routes.txt has no route_id %.40q': 'a routes.txt fájlban nincs ilyen route_id: %.40q'
'trips.txt has no trip_id %.40q': 'a trips.txt fájlban nincs ilyen trip_id: %.40q'
'the route_type %.40q is not a number': 'a route_type nem szám: %.40q'
'the stop_sequence %.40q is not a number': 'a stop_sequence nem szám: %.40q'
'the time goes back from %s to %s': 'az idő visszafelé halad: %s után %s következik'
'the trip has no trip_short_name, which must be its train number':
  'a járatnál hiányzik a trip_short_name, amelyben a vonatszámnak kell állnia'
'the trip is in frequencies.txt, but each train needs a trip and a number of its own':
  'a járat szerepel a frequencies.txt fájlban, pedig minden vonatnak külön járat és saját szám kell'
'neither calendar.txt nor calendar_dates.txt has the service_id %.40q':
  'sem a calendar.txt, sem a calendar_dates.txt fájlban nincs ilyen service_id: %.40q'
'its times are those of %s (agency.txt), but the line %s keeps those of %s': 'időzónája %s (agency.txt), a(z) %s vonalé viszont %s'
'Stations on the way that no rulebook has: %s.': 'Útba eső állomások, amelyek egyik szabálykönyvben sem szerepelnek: %s.'
