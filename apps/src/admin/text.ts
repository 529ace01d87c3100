import { translator } from "../shared/preferences";

export const t = translator({
  staff: ["Staff", "Dolgozók"],
  imports: ["Imports", "Betöltés"],
  search: ["Search", "Keresés"],
  searchHint: ["Name, id, phone or device", "Név, törzsszám, telefon, készülék"],
  role: ["Role", "Munkakör"],
  any: ["Any", "Bármelyik"],
  add: ["Add a person", "Dolgozó felvétele"],
  found: ["{found} of {all}", "{found} / {all} fő"],
  nobody: [
    "Nobody is on the roster yet. Add a person, or import a list.",
    "Még senki sincs a névsorban. Vegyen fel valakit, vagy töltsön be egy listát.",
  ],
  reach: [
    "You administer only {lines}. People who also work on another line, or on every line, are not shown.",
    "Ön csak ezt kezeli: {lines}. Aki más vonalon is, vagy minden vonalon dolgozik, itt nem látszik.",
  ],
  more: ["Show more", "Továbbiak"],
  roles: ["Roles", "Munkakörök"],
  lines: ["Lines", "Vonalak"],
  phone: ["Phone", "Telefon"],
  access: ["Signs in with", "Belépés módja"],
  everyLine: ["Every line", "Minden vonal"],
  noAccess: ["Cannot sign in", "Nem tud belépni"],
  oneDevice: ["1 device", "1 készülék"],
  someDevices: ["{count} devices", "{count} készülék"],

  details: ["Details", "Adatok"],
  qualified: ["Lines qualified for", "Vonalismeret"],
  save: ["Save", "Mentés"],
  saved: ["Saved", "Mentve"],
  badPhone: [
    "Write the phone number like +36 30 555 0123, or leave it empty.",
    "A telefonszámot így adja meg: +36 30 555 0123, vagy hagyja üresen.",
  ],
  sharedPhone: [
    "This is also the number of {names}. On duty together, only their codes tell their texts apart, and their calls show no name.",
    "Ez a szám az övé is: {names}. Ha egyszerre vannak szolgálatban, az SMS-eiket csak a kódjuk különbözteti meg, a hívásaik pedig név nélkül érkeznek.",
  ],
  needsRole: ["Choose at least one role.", "Válasszon legalább egy munkakört."],
  needsLine: ["Choose at least one line, or every line.", "Válasszon legalább egy vonalat, vagy az összeset."],
  needsOwnLine: ["Choose at least one line.", "Válasszon legalább egy vonalat."],
  maybeHidden: [
    "If they are not in your list, they work on another line: ask an administrator of every line.",
    "Ha nincs az Ön listáján, más vonalon dolgozik: forduljon minden vonalat kezelő rendszergazdához.",
  ],
  investigatorAlone: [
    "An investigator can have no other role: nobody examines their own work.",
    "A vizsgálónak nem lehet más munkaköre: senki sem vizsgálhatja a saját munkáját.",
  ],

  devices: ["Devices", "Készülékek"],
  noDevices: ["No device is enrolled.", "Nincs regisztrált készülék."],
  unnamed: ["Unnamed device", "Névtelen készülék"],
  enrolledAt: ["Enrolled: {time}", "Regisztrálva: {time}"],
  seenAt: ["Last sign-in: {time}", "Utolsó belépés: {time}"],
  "state.active": ["In use", "Használatban"],
  "state.revoked": ["Revoked", "Visszavonva"],
  "state.lapsed": ["Lapsed", "Lejárt"],
  newCode: ["Enrol a device", "Készülék regisztrálása"],
  otherCode: ["Replace this code", "Új kód e helyett"],
  qr: ["QR code that enrols a device for {name}", "QR-kód {name} készülékének regisztrálásához"],
  scan: [
    "Scan it with the phone's camera. It works once, until {time}. Whoever uses it signs in as {name}.",
    "Olvassa be a telefon kamerájával. Egyszer használható, eddig: {time}. Aki felhasználja, {name} nevében lép be.",
  ],
  link: ["The same as a link", "Ugyanez hivatkozásként"],
  localLink: [
    "This link works only on this computer. For a phone, open this page at the address that phones use.",
    "Ez a hivatkozás csak ezen a gépen működik. Telefonhoz azon a címen nyissa meg ezt az oldalt, amelyet a telefonok használnak.",
  ],
  plainLink: [
    "This link is not HTTPS, so the phone would give no microphone. Behind a proxy, start the gateway with --trusted-proxy.",
    "Ez a hivatkozás nem HTTPS, így a telefon nem engedné a mikrofont. Proxy mögött a --trusted-proxy kapcsolóval indítsa a kiszolgálót.",
  ],
  enrolled: ["The device is enrolled", "A készülék regisztrálva"],
  revoke: ["Revoke", "Visszavonás"],
  revokeWhy: [
    "This device is signed out at once, even in a call.",
    "A készüléket a rendszer azonnal kilépteti, hívás közben is.",
  ],
  freesNothing: [
    "No track is freed. If they are on duty, tell the dispatcher.",
    "Ettől egyetlen vágány sem szabadul fel. Ha szolgálatban van, értesítse az irányítót.",
  ],

  hasPassword: [
    "A new password ends the sessions opened with the old one. Enrolled devices stay signed in.",
    "Az új jelszó lezárja a régivel nyitott munkameneteket. A regisztrált készülékek belépve maradnak.",
  ],
  noPassword: [
    "None is set. The person can choose one when they enrol a device.",
    "Nincs jelszava. Készülék regisztrálásakor maga is választhat.",
  ],
  newPassword: ["New password", "Új jelszó"],
  setPassword: ["Set the password", "Jelszó beállítása"],

  ending: ["End access", "Hozzáférés megszüntetése"],
  revokeAll: ["Revoke everything", "Minden visszavonása"],
  revokeAllWhy: [
    "{name} loses their password, devices, codes and sessions at once, and stays on the roster.",
    "{name} jelszava, készülékei, kódjai és munkamenetei azonnal megszűnnek. A névsorban marad.",
  ],
  remove: ["Remove from the roster", "Törlés a névsorból"],
  removeWhy: [
    "{name} is signed out everywhere and removed. The journal keeps their name.",
    "{name} mindenhonnan kilép, és törlődik a névsorból. A naplóban megmarad a neve.",
  ],

  staffImport: ["Staff list", "Névsor"],
  staffImportWhy: [
    "An XLSX or CSV file with the columns id, name, role, phone and lines. Nobody is removed.",
    "XLSX- vagy CSV-fájl ezekkel az oszlopokkal: törzsszám, név, munkakör, telefon, vonalak. Senkit sem töröl.",
  ],
  importReach: [
    "You can add and change only people who are limited to {lines}. An empty lines cell means every line, and is refused.",
    "Csak olyan dolgozót vehet fel vagy módosíthat, aki kizárólag itt dolgozik: {lines}. Az üres vonalcella minden vonalat jelent, ezért nem fogadható el.",
  ],
  timetableImport: ["Timetable", "Menetrend"],
  timetableImportWhy: [
    "An XLSX or CSV file with the columns train, kind, place, arrival and departure, or a GTFS zip. It replaces the line's timetable.",
    "XLSX- vagy CSV-fájl ezekkel az oszlopokkal: vonat, vonatnem, állomás, érkezés, indulás; vagy GTFS zip. Felváltja a vonal menetrendjét.",
  ],
  pick: ["Choose a file and check it", "Fájl kiválasztása és ellenőrzése"],
  working: ["Reading the file…", "A fájl feldolgozása…"],
  checked: ["The file is good. Nothing is imported yet.", "A fájl rendben van. Még semmi sincs betöltve."],
  summary: ["What it holds:", "A fájl tartalma:"],
  import: ["Import", "Betöltés"],
  imported: ["Imported", "Betöltve"],
  faults: [
    "Nothing was imported. Mend these and choose the file again:",
    "Semmi sem lett betöltve. Javítsa ezeket, majd válassza ki újra a fájlt:",
  ],

  "error.id-taken": ["Somebody has this staff id already.", "Ez a törzsszám már foglalt."],
  "error.last-admin": [
    "This is the last administrator of at least one line. Make somebody else one first.",
    "Legalább egy vonalnak ő az utolsó rendszergazdája. Előbb nevezzen ki egy másikat.",
  ],
  "error.too-large": ["A file may have at most 32 MiB.", "A fájl legfeljebb 32 MiB lehet."],
});
