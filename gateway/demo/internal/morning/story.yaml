# The demo's recorded morning on line 23. Nobody in it is real. After changing what is said, run `go generate`.
# Reading this file gives away the answer to the sample case.

# Each part's name is used in the script. A voice is a variant of eSpeak NG's Hungarian, and its pitch.
cast:
  desk: {post: "dispatcher:Lenti", name: Minta Dóra, phone: "+36305550160", voice: f3, pitch: 55}
  zala: {post: "station:Zalaegerszeg", name: Példa Géza, phone: "+36305550161", voice: m7, pitch: 45}
  "9711": {post: "driver:9711", name: Próba Bence, phone: "+36305550171", voice: m3, pitch: 55}
  "9712": {post: "driver:9712", name: Teszt Réka, phone: "+36305550172", voice: f2, pitch: 65}
  "9713": {post: "driver:9713", name: Próba Ottó, phone: "+36305550173", voice: m1, pitch: 30}
  "9714": {post: "driver:9714", name: Teszt Ilona, phone: "+36305550174", voice: f4, pitch: 45}

timetable:
  "9711": [Zalaegerszeg 05:40, Bak 05:56 05:57, Gutorfölde 06:16 06:20, Csömödér-Páka 06:32 06:33, Lenti 06:47]
  "9712": [Lenti 05:50, Csömödér-Páka 06:04 06:05, Gutorfölde 06:17 06:21, Bak 06:40 06:41, Zalaegerszeg 06:57]
  "9713": [Zalaegerszeg 07:05, Bak 07:21 07:22, Gutorfölde 07:41 07:44, Csömödér-Páka 07:56 07:57, Lenti 08:11]
  "9714": [Lenti 07:16, Csömödér-Páka 07:30 07:31, Gutorfölde 07:43 07:45, Bak 08:04 08:05, Zalaegerszeg 08:21]

# The live demo's trains. Their times count from the demo's first start.
later:
  "9721": [Zalaegerszeg 00:02, Bak 00:18 00:19, Gutorfölde 00:38 00:42, Csömödér-Páka 00:54 00:55, Lenti 01:09 01:12, Rédics 01:19]
  "9722": [Rédics 00:02, Lenti 00:09 00:12, Csömödér-Páka 00:26 00:27, Gutorfölde 00:39 00:43, Bak 01:02 01:03, Zalaegerszeg 01:19]
  "9723": [Gutorfölde 00:00, Csömödér-Páka 00:12 00:27, Lenti 00:41]
  "9724": [Csömödér-Páka 00:13, Gutorfölde 00:25 00:39, Bak 00:58]

case:
  opened: "09:10:00"
  investigator: Minta Vera
  title: "Minta ügy / Sample case: 9713, 9714"
  from: "07:51:30"
  to: "07:54:30"
  label: A riasztás és a vészhívás / The alarm and the emergency call
  note: |-
    7 óra 51 perckor két vonat haladt egymással szemben Gutorfölde és Csömödér-Páka között. Milyen közel álltak meg? Miért hihette mindkét mozdonyvezető, hogy mehet, és miért nem tudott erről a forgalomirányító?

    At 07:51 two trains were running towards each other between Gutorfölde and Csömödér-Páka. How close did they come? Why might both drivers have thought that they could go, and why did the dispatcher not know?
  # The transmission that begins at this time gets a typed transcript.
  transcribed: "07:51:52"

# TIME PART ACTION [=> OUTCOME] [| WORDS]. The actions:
#   on, off                         takes or leaves the post
#   > PART FORM FIELD=VALUE...      sends a message; with words, says it by radio. A read-back is right but for the fields given
#   says                            speaks freely
#   calls PART, answers, hangs-up   a private call
#   raises, confirms, ends          an emergency in which all trains stop
#   loses-link, regains-link        without a link, a part sends and gets its messages by SMS
#   waits                           lets the clock reach that time
# Beside fields, `made=TIME` is when a report began to wait for the link, and `tail=PART:LENGTH` is all that a part heard.
script: |
  05:20:00 desk on
  05:22:10 zala on
  05:27:30 9711 on
  05:28:05 9711 > desk register place=Zalaegerszeg length=48 kind=passenger radio=11
  05:29:20 zala > 9711 key-issue key=1
  05:30:10 9711 says | Lenti, itt a 9711. Rádiópróba, hogyan hall? Vétel.
  05:30:18 desk says | 9711, itt Lenti. Jól hallom, jó reggelt. Vétel.
  05:35:00 9711 > desk request to=Bak time=05:40
  05:35:12 zala > desk request train=9711 to=Bak time=05:40
  05:35:26 desk > zala permit train=9711 to=Bak
  05:35:41 zala > desk readback
  05:36:02 desk > 9711 permit to=Bak | Vonatot nem indítok, a 9711 számú vonat Bak állomásig jöhet. Minta Dóra.
  05:36:13 9711 > desk readback | Vonatot nem indítok, a 9711 számú vonat Bak állomásig jöhet. Próba Bence.
  05:39:15 9712 on
  05:39:50 9712 > desk register place=Lenti length=48 kind=passenger radio=12
  05:40:25 zala > desk departed train=9711 place=Zalaegerszeg
  05:41:30 desk > 9712 key-issue key=2
  05:48:10 desk > 9712 permit to=Csömödér-Páka
  05:48:29 9712 > desk readback
  05:50:20 desk > log departed train=9712 place=Lenti

  # Fog comes down, and a read-back goes wrong.
  05:56:20 9711 > desk arrived place=Bak
  05:56:35 desk > zala arrival-passed-on train=9711 place=Bak
  05:56:44 9711 > desk visibility state=poor | A távolbalátás a vonalon korlátozott. Próba Bence.
  05:57:05 9711 > desk request to=Gutorfölde time=05:58
  05:57:22 desk > 9711 permit to=Gutorfölde
  05:57:37 9711 > desk readback
  05:58:10 9711 > desk departed place=Bak
  06:04:15 9712 > desk arrived place=Csömödér-Páka
  06:04:30 9712 > desk request to=Gutorfölde time=06:06 | Mehet-e kb. 6 óra 6 perckor 48 méterrel a 9712 számú vonat Gutorfölde állomásra? Teszt Réka.
  06:04:55 desk > 9712 permit to=Gutorfölde => refused
  06:05:10 desk > 9712 permit to=Gutorfölde limit=signal | Vonatot nem indítok, a 9712 számú vonat Gutorfölde állomás ellenőrző jelzőjéig jöhet. Minta Dóra.
  06:05:23 9712 > desk readback limit=station => mismatch | Vonatot nem indítok, a 9712 számú vonat Gutorfölde állomásig jöhet. Teszt Réka.
  06:05:35 desk says | Hibás! Köd van, csak az ellenőrző jelzőig. Ismételje meg!
  06:05:44 9712 > desk readback | Vonatot nem indítok, a 9712 számú vonat Gutorfölde állomás ellenőrző jelzőjéig jöhet. Teszt Réka.
  06:06:20 9712 > desk departed place=Csömödér-Páka

  # The crossing in fog: the second train waits at the signal.
  06:17:40 9712 > desk arrived place=Gutorfölde limit=signal
  06:18:50 9711 > desk arrived place=Gutorfölde | A 9711 számú vonat Gutorfölde állomásra 6 óra 18 perckor megérkezett. Próba Bence.
  06:20:05 9711 > desk boarded place=Gutorfölde
  06:20:20 desk > 9712 permit to=Gutorfölde
  06:20:34 9712 > desk readback
  06:20:55 9712 > desk departed place=Gutorfölde limit=signal
  06:22:30 9712 > desk arrived place=Gutorfölde
  06:22:40 9711 > desk request to=Csömödér-Páka time=06:23
  06:22:51 desk > 9711 permit to=Csömödér-Páka
  06:23:03 9711 > desk readback
  06:23:15 9712 > desk request to=Bak time=06:24
  06:23:33 desk > 9712 permit to=Bak
  06:23:41 9711 > desk departed place=Gutorfölde
  06:23:50 9712 > desk readback
  06:24:25 9712 > desk departed place=Gutorfölde

  # No data at Csömödér-Páka: the permit goes by SMS, and its read-back is late.
  06:33:00 9711 loses-link
  06:35:50 9711 > desk arrived place=Csömödér-Páka
  06:36:30 9711 > desk request to=Lenti time=06:38
  06:36:55 desk > 9711 permit to=Lenti
  06:38:55 desk waits
  06:39:20 9711 > desk readback
  06:39:35 desk > log acknowledge
  06:40:20 9711 regains-link
  06:40:30 9711 > desk departed place=Csömödér-Páka
  06:43:40 9712 > desk arrived place=Bak
  06:43:55 9712 > desk request to=Zalaegerszeg time=06:45
  06:44:08 desk > zala request train=9712 to=Zalaegerszeg time=06:45
  06:44:29 zala > desk permit train=9712 to=Zalaegerszeg
  06:44:40 desk > zala readback
  06:44:52 desk > 9712 permit to=Zalaegerszeg
  06:45:06 9712 > desk readback
  06:45:35 9712 > desk departed place=Bak
  06:52:10 9713 on
  06:52:45 9713 > desk register place=Zalaegerszeg length=48 kind=passenger radio=13
  06:53:50 zala > 9713 key-issue key=3
  06:54:40 desk > log arrived train=9711 place=Lenti
  06:56:15 desk > 9711 key-return
  06:56:40 9711 > desk terminate place=Lenti
  06:57:30 9711 off
  07:01:20 zala > desk arrived train=9712 place=Zalaegerszeg
  07:02:05 zala > 9712 key-return
  07:02:25 9712 > desk terminate place=Zalaegerszeg
  07:02:50 9712 off

  # The second pair. One of them is late.
  07:03:10 9713 > desk request to=Bak time=07:05
  07:03:20 zala > desk request train=9713 to=Bak time=07:05
  07:03:31 desk > zala permit train=9713 to=Bak
  07:03:44 zala > desk readback
  07:04:00 desk > 9713 permit to=Bak | Vonatot nem indítok, a 9713 számú vonat Bak állomásig jöhet. Minta Dóra.
  07:04:12 9713 > desk readback | Vonatot nem indítok, a 9713 számú vonat Bak állomásig jöhet. Próba Ottó.
  07:05:30 zala > desk departed train=9713 place=Zalaegerszeg
  07:08:00 9714 on
  07:08:40 9714 > desk register place=Lenti length=48 kind=passenger radio=14
  07:09:45 desk > 9714 key-issue key=4
  07:14:20 9714 says | Lenti, itt a 9714. Nem záródik az egyik ajtó, késni fogunk. Vétel.
  07:14:31 desk says | 9714, értettem. Szóljon, ha kész.
  07:21:25 9713 > desk arrived place=Bak
  07:21:38 desk > zala arrival-passed-on train=9713 place=Bak
  07:21:50 9713 > desk request to=Gutorfölde time=07:23
  07:22:04 desk > 9713 permit to=Gutorfölde
  07:22:21 9713 > desk readback
  07:22:50 9713 > desk departed place=Bak
  07:26:00 desk calls 9713
  07:26:05 9713 answers
  07:26:08 desk says | 9713, a 9714 még Lentiben áll. Valószínűleg áthelyezem a keresztezést Csömödérbe, Gutorföldén nem kell majd várnia.
  07:26:22 9713 says | Értettem, akkor Csömödérben keresztezünk.
  07:26:29 desk hangs-up
  07:30:10 desk > 9714 permit to=Csömödér-Páka
  07:30:26 9714 > desk readback
  07:31:15 desk > log departed train=9714 place=Lenti
  07:41:50 9713 > desk arrived place=Gutorfölde
  07:42:30 9713 > desk request to=Csömödér-Páka time=07:44 | Mehet-e kb. 7 óra 44 perckor 48 méterrel a 9713 számú vonat Csömödér-Páka állomásra? Próba Ottó.
  07:42:48 desk says | 9713, egy pillanat, mindjárt mondom.
  07:45:10 9714 > desk arrived place=Csömödér-Páka
  07:45:40 9714 > desk request to=Gutorfölde time=07:47

  # The near miss. 9713 expects a permit, hears only the end of another's, and answers while the desk is in a call.
  07:46:05 desk > 9714 permit to=Gutorfölde tail=9713:2.4s | Vonatot nem indítok, a 9714 számú vonat Gutorfölde állomásig jöhet. Minta Dóra.
  07:46:14 zala calls desk
  07:46:16 desk answers
  07:46:17 9713 says | Vettem, köszönöm, akkor indulok.
  07:46:21 zala says | Lenti, itt Zalaegerszeg. Mennyit késik a 9714? Bevárjam vele a csatlakozást?
  07:46:30 9714 > desk readback
  07:46:33 desk says | Negyed órát. Gutorföldén kereszteznek, ahogy a menetrendben van. Várja be.
  07:46:43 zala hangs-up
  07:47:05 9714 > desk departed place=Csömödér-Páka
  07:47:15 9713 loses-link
  07:51:36 9713 regains-link
  07:51:37 9713 > desk departed place=Gutorfölde made=07:47:30 => alarm
  07:51:48 desk raises
  07:51:49 9714 confirms
  07:51:50 9713 confirms
  07:51:51 zala confirms
  07:51:52 desk says | Vészhívás! Minden vonat azonnal álljon meg! 9713, 9714, azonnal megállni!
  07:52:02 9714 says | 9714, fékezek!
  07:52:07 9713 says | 9713, gyorsfékezek!
  07:52:12 desk > 9713 stop
  07:52:15 desk > 9714 stop
  07:52:40 9714 > desk readback
  07:52:46 9713 > desk readback
  07:52:55 9714 > desk stopped chainage=720+60 time=07:52 reason=vészhívás | A 9714 számú vonat 720+60 számú szelvényben vészhívás ok miatt 7 óra 52 perckor megállt. Teszt Ilona.
  07:53:15 9713 > desk stopped chainage=716+40 time=07:52 reason=vészhívás | A 9713 számú vonat 716+40 számú szelvényben vészhívás ok miatt 7 óra 52 perckor megállt. Próba Ottó.
  07:53:35 9714 says | Fényeket látok a ködben, velem szemben. Senki sem sérült meg.
  07:53:45 desk says | 9713, magának nem adtam engedélyt!
  07:53:52 9713 says | De hát hallottam, hogy jöhet! Vissza is szóltam.
  07:54:01 desk says | Mindkét vonat maradjon állva, amíg nem rendelkezem.
  07:54:20 desk ends
  07:55:00 desk > log acknowledge

  # One train sets back, and both go home.
  07:58:30 desk says | 9713, a jegyvizsgálóval az élen tolja vissza a vonatot Gutorföldére. A 9714 állva marad.
  07:58:43 9713 says | 9713, értettem, visszatolok Gutorföldére.
  08:12:10 9713 says | Lenti, itt a 9713. Teljes egészében Gutorföldén állok, a harmadik vágányon.
  08:12:50 desk > zala correction train=9713 place=Gutorfölde "reason=engedély nélkül kihaladt, majd visszatolt"
  08:13:15 zala > desk readback
  08:13:30 9713 > desk boarded place=Gutorfölde
  08:13:45 desk > 9714 go-on | A 9714 számú vonat megállítását feloldom, engedélye és a jelzések szerint haladhat. Minta Dóra.
  08:14:03 9714 > desk readback
  08:20:30 9714 > desk arrived place=Gutorfölde
  08:20:50 9714 > desk visibility state=good
  08:21:05 9714 > desk request to=Bak time=08:22
  08:21:19 desk > 9714 permit to=Bak
  08:21:33 9714 > desk readback
  08:21:45 9713 > desk request to=Csömödér-Páka time=08:23
  08:22:00 desk > 9713 permit to=Csömödér-Páka | Vonatot nem indítok, a 9713 számú vonat Csömödér-Páka állomásig jöhet. Minta Dóra.
  08:22:12 9713 > desk readback | Vonatot nem indítok, a 9713 számú vonat Csömödér-Páka állomásig jöhet. Próba Ottó.
  08:22:30 9714 > desk departed place=Gutorfölde
  08:23:05 9713 > desk departed place=Gutorfölde
  08:35:10 9713 > desk arrived place=Csömödér-Páka
  08:35:25 9713 > desk request to=Lenti time=08:36
  08:35:37 desk > 9713 permit to=Lenti
  08:35:53 9713 > desk readback
  08:36:20 9713 > desk departed place=Csömödér-Páka
  08:41:15 9714 > desk arrived place=Bak
  08:41:28 9714 > desk request to=Zalaegerszeg time=08:43
  08:41:40 desk > zala request train=9714 to=Zalaegerszeg time=08:43
  08:41:56 zala > desk permit train=9714 to=Zalaegerszeg
  08:42:06 desk > zala readback
  08:42:18 desk > 9714 permit to=Zalaegerszeg
  08:42:31 9714 > desk readback
  08:43:00 9714 > desk departed place=Bak
  08:50:20 desk > log arrived train=9713 place=Lenti
  08:52:00 desk > 9713 key-return
  08:52:25 9713 > desk terminate place=Lenti
  08:53:10 9713 off
  08:58:50 zala > desk arrived train=9714 place=Zalaegerszeg
  09:00:05 zala > 9714 key-return
  09:00:30 9714 > desk terminate place=Zalaegerszeg
  09:01:10 9714 off
  09:04:00 zala off
  09:05:00 desk off
