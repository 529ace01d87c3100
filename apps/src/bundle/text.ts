import { translator } from "../shared/preferences";

export const t = translator({
  report: ["Report", "Jelentés"],
  replay: ["Replay", "Visszajátszás"],
  print: ["Print", "Nyomtatás"],
  missingFile: [
    "{name} is missing. Unpack the whole ZIP, and open this page from the folder.",
    "Hiányzik: {name}. Csomagolja ki az egész ZIP-et, és a mappából nyissa meg ezt az oldalt.",
  ],
  unchecked: [
    "An exported copy. Check it with vetel verify; the graph and the opening state are only signed.",
    "Exportált másolat, a vetel verify ellenőrzi. A grafikon és a kezdőállapot csak aláírt adat.",
  ],
  howToCheck: [
    "This report proves nothing by itself. “vetel verify --key proof.pub BUNDLE.zip”, with a key from a source that you trust, checks every file, and that no entry of the range was left out. README.txt tells more.",
    "Ez a jelentés önmagában nem bizonyíték. A „vetel verify --key proof.pub CSOMAG.zip” parancs megbízható forrásból származó kulccsal ellenőrzi az összes fájlt, és azt, hogy az időszakból egy bejegyzés sem maradt ki. Részletek: README.txt.",
  ],
  "fact.range": ["Range", "Időszak"],
  "fact.entries": ["Entries", "Bejegyzések"],
  "fact.transmissions": ["Transmissions", "Adások"],
  "fact.expired": ["Expired", "Lejárt"],
  "fact.mix": ["Mixed audio", "Kevert hang"],
  "fact.rulebook": ["Rulebook", "Szabálykönyv"],
  "fact.made": ["Exported", "Exportálva"],
  "fact.fingerprint": ["Key's fingerprint", "A kulcs ujjlenyomata"],
  expiredCounts: [
    "The content of {expiredBodies} entries and the audio of {expiredAudio} transmissions",
    "{expiredBodies} bejegyzés tartalma és {expiredAudio} adás hangja",
  ],
  mixFrom: ["mix.wav begins at {time} and lasts {length}", "A mix.wav kezdete: {time}, hossza: {length}"],
  noMix: [
    "None: a WAV file cannot hold more than 72 hours. Each transmission is in audio/.",
    "Nincs: egy WAV-fájlba legfeljebb 72 óra fér. Az egyes adások az audio/ mappában vannak.",
  ],
  endsEarly: [
    "The signed journal ends at {time}. Nothing is known about the rest of the range.",
    "Az aláírt napló vége: {time}. Az időszak hátralévő részéről nincs adat.",
  ],
  pagesEnd: [
    "This page stops at entry {number} ({time}), as a browser cannot hold more. entries.csv and audio/ have the whole range.",
    "Ez az oldal csak eddig tart: {number}. bejegyzés ({time}), mert a böngészőbe nem fér több. Az entries.csv és az audio/ a teljes időszakot tartalmazza.",
  ],
  unsealed: [
    "These transmissions had not ended, so their audio may not be whole: {numbers}.",
    "Ezek az adások még nem értek véget, ezért a hangjuk hiányos lehet: {numbers}.",
  ],
  start: ["The line at the start", "A vonal az időszak kezdetén"],
  startExpired: ["The entries that it follows from have expired.", "Az alapjául szolgáló bejegyzések lejártak."],
  onlySigned: ["signed, but not part of the proved record", "aláírt, de nem része a bizonyított naplónak"],
  graph: ["Train graph", "Vonatforgalmi grafikon"],
  noGraph: ["The bundle has no train graph for this day.", "Erre a napra nincs grafikon a csomagban."],
  untold: [
    "deliveries stand with their message; ends of transmissions and the journal's housekeeping are only in entries.csv",
    "a kézbesítés az üzenetnél áll; az adások vége és a napló belső bejegyzései csak az entries.csv-ben szerepelnek",
  ],
  number: ["No.", "Sorsz."],
  time: ["Time", "Idő"],
  entry: ["Entry", "Bejegyzés"],
  outside: ["Outside the range", "Az időszakon kívül"],
  expiredBy: ["Its content expired under entry {number}.", "A tartalma lejárt, lásd: {number}. bejegyzés."],
  audioExpiredBy: ["Its audio expired under entry {number}.", "A hangja lejárt, lásd: {number}. bejegyzés."],
  typed: ["Transcript by {name}, not proved", "Leirat ({name}), nem bizonyított"],
  machineMade: ["Machine-made transcript, not proved", "Gépi leirat, nem bizonyított"],
});
