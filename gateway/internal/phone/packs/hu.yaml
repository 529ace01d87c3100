digits: nulla egy kettő három négy öt hat hét nyolc kilenc
answer: Visszaolvasás
emergency: Vészhelyzet! Azonnal hívja a forgalomirányítót!
emergency-stop: Vészhelyzet! Minden vonat azonnal álljon meg! Hívja a forgalomirányítót!
too-long: A szöveg nem fér el SMS-ben. Hívja a forgalomirányítót.
how-to-confirm: "Válasz: OK {mark} [kód]"
how-to-answer: "Válasz: {number} [{fields}] [kód]"

sms.alert: "{words} ({line}. vonal, {time})"
sms.news: "{title}, {time}: {words}"
sms.to-answer: "{number}. sz. {title}, {time}: {words}"
sms.not-yet-valid: "MÉG NEM ÉRVÉNYES. {number}. sz. {title}, {time}: {words}"
sms.in-force: "ÉRVÉNYES: {number}. sz., {time}. {words}"

call.alert: "{words}"
call.news: "{title}. {words}"
call.to-answer: "{title}, sorszáma {number}. {words}"
call.not-yet-valid: "Még nem érvényes. {title}, sorszáma {number}. {words} Visszaolvasásig nem érvényes."
call.in-force: "Érvényes. Sorszáma {number}. {words}"
call.greeting: Vétel, szolgálati közlemény. A hívást rögzítjük. A meghallgatáshoz nyomja meg az egyes gombot.
call.confirm: Ha megértette, nyomja meg az egyes gombot. Az ismétléshez a csillagot.
call.confirmed: Nyugtázva.
call.answer-otherwise: A közleményt SMS-ben vagy a forgalomirányítónak olvassa vissza.
call.key-in: "A visszaolvasáshoz billentyűzze be csillaggal elválasztva: {fields}, végül a kódját, majd a kettőskeresztet. Az ismétléshez nyomja meg a csillagot és a kettőskeresztet."
call.choice: "{name}: {key}."
call.lapsed: A közlemény már nem időszerű.

reply.in-force: "ÉRVÉNYES: {number}. sz., {time}. {detail}"
reply.others-awaited: "A válasz helyes, de a(z) {number}. sz. MÉG NEM ÉRVÉNYES: más válaszára is vár."
reply.mismatch: "Hibás: {detail}. A(z) {number}. sz. visszaolvasását ismételje meg."
reply.refused: "Elutasítva. {detail}"
reply.recorded: "Rögzítve, {time}: {title}."
reply.repeat: "Már megérkezett. {detail}"
reply.asked: "Rögzítve, {time}: {title}. Ez még nem engedély."
reply.unverified: "Rögzítve, {time}: {title}. Helyes kód nélkül semmi sem szabadul fel."
reply.no-code: Hiányzik a kód, ezért az üzenet nem számít. Küldje újra a kóddal, vagy várja meg a forgalomirányító megerősítését.
reply.wrong-code: Hibás a kód, ezért az üzenet nem számít. Küldje újra, vagy várja meg a forgalomirányító megerősítését.
reply.locked: Túl sok hibás kód érkezett, ezért az üzenet nem számít. Hívja a forgalomirányítót.
reply.ambiguous: Ez másik közleményre is vonatkozhat, ezért nem számít. Küldje újra, elején a közlemény sorszámával.
reply.shared: Ez a szám több szolgálatban lévőé, ezért az üzenet nem számít. Küldje újra a saját kódjával, vagy hívja a forgalomirányítót.
reply.unreadable: "Nem értelmezhető. ({detail})"
reply.failed: Az üzenetet nem sikerült rögzíteni. Küldje újra, vagy hívja a forgalomirányítót.
reply.alert-confirmed: A vészjelzést nyugtázta.
reply.alert-no-code: Helyes kód nélkül a nyugtázás nem számít. Hívja a forgalomirányítót.
reply.alert-stale: Ez nem a mostani vészjelzés, ezért a nyugtázás nem számít. Hívja a forgalomirányítót.
