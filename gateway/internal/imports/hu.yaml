# The Hungarian words of imported files. Case, accents and punctuation do not count.
staffColumns:
  id: [azonosító, törzsszám, dolgozói azonosító, személyi azonosító, munkavállalói azonosító, felhasználónév, kód]
  name: [név, teljes név, dolgozó neve, munkavállaló neve]
  role: [szerep, szerepek, szerepkör, szerepkörök, beosztás, beosztások, munkakör, munkakörök]
  phone: [telefon, telefonszám, mobil, mobilszám, mobiltelefon, mobiltelefonszám]
  lines: [vonal, vonalak, vonalszám, vonalismeret, vasútvonal, vasútvonalak]
timetableColumns:
  train: [vonat, vonatszám, vonat száma]
  kind: [vonatnem, nem, típus, vonattípus, fajta, vonatfajta, jelleg]
  place: [hely, állomás, szolgálati hely, megálló, megállóhely, állomás neve, állomásnév, helyszín]
  arrival: [érkezés, érkezik, érk, érkezési idő]
  departure: [indulás, indul, ind, indulási idő]
  days: [nap, napok, közlekedik, közlekedési napok, közlekedési rend]
roles:
  driver: [mozdonyvezető, motorvezető, motorkocsivezető, járművezető, vasúti járművezető]
  conductor: [vonatvezető, jegyvizsgáló, vezető jegyvizsgáló, kalauz]
  shunter: [tolatásvezető]
  dispatcher: [menetirányító, forgalomirányító, diszpécser, rendelkező, rendelkező forgalmi szolgálattevő]
  station: [forgalmi szolgálattevő, szolgálattevő, forgalmista, állomás]
  attendant: [váltókezelő, váltóőr, térközőr, állomáskezelő]
  flagman: [jelzőőr]
  worker: [munkavezető, pályamunkás]
  controller: [vonalirányító, forgalmi vonalirányító]
  investigator: [vizsgáló, balesetvizsgáló, eseményvizsgáló]
  supervisor: [felügyelő]
  admin: [adminisztrátor, rendszergazda]
kinds:
  passenger: [személy, személyvonat, személyszállító, személyszállító vonat, sz, sebes, sebesvonat, gyors, gyorsvonat, expressz, interrégió]
  freight: [teher, tehervonat, tolatós tehervonat]
  work: [munka, munkavonat]
  engine: [mozdony, mozdonyvonat, gépmenet]
# In the order of the week, from Sunday.
weekdays: [[vasárnap, v], [hétfő, h], [kedd, k], [szerda, sze], [csütörtök, cs], [péntek, p], [szombat, szo]]
daily: [naponta, minden nap, mindennap]
everyLine: [mind, minden, összes, minden vonal, összes vonal]
nothing: [nincs]
and: [és]
hour: [óra, ó]
minute: [perc, p]
morning: [de]
afternoon: [du]
# Words that may stand beside a line's number, and beside a place's name.
aroundLine: [as, es, ös, os, sz, számú, vonal, vasútvonal]
aroundPlace: [állomás, vasútállomás, megállóhely, megálló, pályaudvar, vá, mh, pu, Budapest, Bp]
# The letters that a name may have in a file whose code page is a guess.
letters: áéíóöőúüűäÁÉÍÓÖŐÚÜŰÄ
