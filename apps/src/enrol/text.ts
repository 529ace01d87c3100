import { translator } from "../shared/preferences";

export const t = translator({
  title: ["Enrol this device", "A készülék regisztrálása"],
  why: [
    "It will sign in as this person by itself, and the record will name them for all that is said on it. Go on only if that is you, and the device has a screen lock.",
    "A készülék ezután magától ennek a személynek a nevében lép be, és a naplóba az ő neve kerül. Csak akkor folytassa, ha ez Ön, és a készüléken van képernyőzár.",
  ],
  replaces: [
    "This device is enrolled for {name}. Going on ends that.",
    "Ez a készülék most {name} nevére van regisztrálva. A folytatással ez megszűnik.",
  ],
  label: ["Name of the device", "A készülék neve"],
  alsoPassword: ["Also set a password (optional)", "Jelszó megadása (nem kötelező)"],
  passwordFor: ["Password, for other devices", "Jelszó más készülékekhez"],
  confirm: ["This is me: enrol", "Én vagyok, regisztrálom"],
  bad: ["This link cannot be used", "Ez a hivatkozás nem használható"],
  badWhy: [
    "It has been used, is out of date, or is not whole. Ask an administrator for a new one.",
    "Már felhasználták, lejárt, vagy hiányos. Kérjen újat a rendszergazdától.",
  ],
  first: ["Make the first administrator", "Az első rendszergazda létrehozása"],
  firstWhy: [
    "This gateway has no administrator yet. The account that you make here adds the rest of the staff.",
    "Ennek a kiszolgálónak még nincs rendszergazdája. Az itt létrehozott fiók veszi fel a többi dolgozót.",
  ],
  create: ["Create and sign in", "Létrehozás és belépés"],
});
