import { roleName } from "../names";
import { translator } from "../preferences";
import { t as shared } from "../text";

/** The words of signing in, which the front, admin and enrolment pages share with every app. */
export const accountText = translator({
  "app.admin": ["Administration", "Adminisztráció"],
  "app.books": ["Books", "Naplók"],
  "role.admin": ["Administrator", "Rendszergazda"],
  "role.supervisor": ["Supervisor", "Szolgálati vezető"],
  name: ["Name", "Név"],
  idRule: [
    "Up to 32 unaccented letters, digits, dots, - or _.",
    "Legfeljebb 32 ékezet nélküli betű, számjegy, pont, - vagy _.",
  ],
  passwordRule: ["At least 10 characters.", "Legalább 10 karakter."],
  showPassword: ["Show the password", "Jelszó megjelenítése"],
  continueAs: ["Continue as {name}", "Folytatás: {name}"],
  enrolledHere: ["This device is enrolled", "Ez a készülék regisztrálva van"],
  forgetDevice: ["End this device's enrolment", "A készülék regisztrációjának törlése"],
  forgetSure: ["End it: I will need a new QR code", "Törlöm: új QR-kódra lesz szükségem"],
  revoked: ["This device has been signed out", "Ezt a készüléket kiléptették"],
  revokedWhy: [
    "Its enrolment was revoked or has lapsed. Permits stay as they are. On duty, phone the dispatcher now. Then ask an administrator for a new QR code.",
    "A regisztrációját visszavonták, vagy lejárt. Az engedélyek nem változtak. Ha szolgálatban van, azonnal hívja telefonon az irányítót. Utána kérjen új QR-kódot a rendszergazdától.",
  ],
  throttled: [
    "Too many attempts. Wait a minute, or use a device on which you have signed in before.",
    "Túl sok próbálkozás. Várjon egy percet, vagy használjon olyan készüléket, amelyen már belépett.",
  ],
});

export const appName = (app: string) => shared.maybe(`app.${app}`) ?? accountText.maybe(`app.${app}`) ?? app;
/** Also names the roles that hold no post. */
export const anyRoleName = (role: string) => accountText.maybe(`role.${role}`) ?? roleName(role);
