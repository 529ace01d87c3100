digits: zero one two three four five six seven eight nine
answer: Read-back
emergency: Emergency! Call the dispatcher at once!
emergency-stop: Emergency! All trains stop at once! Call the dispatcher!
too-long: The text does not fit an SMS. Call the dispatcher.
how-to-confirm: "Reply: OK {mark} [code]"
how-to-answer: "Reply: {number} [{fields}] [code]"

sms.alert: "{words} (line {line}, {time})"
sms.news: "{title}, {time}: {words}"
sms.to-answer: "No. {number}, {title}, {time}: {words}"
sms.not-yet-valid: "NOT YET VALID. No. {number}, {title}, {time}: {words}"
sms.in-force: "IN FORCE: no. {number}, {time}. {words}"

call.alert: "{words}"
call.news: "{title}. {words}"
call.to-answer: "{title}, number {number}. {words}"
call.not-yet-valid: "Not yet valid. {title}, number {number}. {words} It is not valid until it is read back."
call.in-force: "In force. Number {number}. {words}"
call.greeting: This is Vétel, with a service message. The call is recorded. Press one to hear it.
call.confirm: Press one if you have understood, or star to hear it again.
call.confirmed: Confirmed.
call.answer-otherwise: Read it back by SMS, or to the dispatcher.
call.key-in: "To read it back, key in, with a star between: {fields}, and your code. Then press hash. To hear it again, press star and hash."
call.choice: "{name}: {key}."
call.lapsed: The message no longer applies.

reply.in-force: "IN FORCE: no. {number}, {time}. {detail}"
reply.others-awaited: "The answer is right, but no. {number} is NOT YET VALID: it awaits another answer too."
reply.mismatch: "Wrong: {detail}. Read no. {number} back again."
reply.refused: "Refused. {detail}"
reply.recorded: "Recorded, {time}: {title}."
reply.repeat: "Had it already. {detail}"
reply.asked: "Recorded, {time}: {title}. This is not a permit."
reply.unverified: "Recorded, {time}: {title}. Without the right code it frees nothing."
reply.no-code: The code is missing, so the message does not count. Send it again with the code, or wait for the dispatcher to confirm it.
reply.wrong-code: The code is wrong, so the message does not count. Send it again, or wait for the dispatcher to confirm it.
reply.locked: There have been too many wrong codes, so the message does not count. Call the dispatcher.
reply.ambiguous: This could answer another message too, so it does not count. Send it again with the message's number in front.
reply.shared: Several people on duty have this number, so the message does not count. Send it again with your own code, or call the dispatcher.
reply.unreadable: "This cannot be read. ({detail})"
reply.failed: The message could not be recorded. Send it again, or call the dispatcher.
reply.alert-confirmed: You have confirmed the emergency.
reply.alert-no-code: Without the right code this confirms nothing. Call the dispatcher.
reply.alert-stale: That is not the present alert, so this confirms nothing. Call the dispatcher.
