# vetel serve --config /etc/vetel/vetel.yaml
# Each key is a flag of "vetel serve --help". A relative path starts from this file's folder.
data: /var/lib/vetel

# Behind an HTTPS proxy on this machine. Voice does not pass through it.
listen: 127.0.0.1:8023
trusted-proxy: [127.0.0.1]
public-url: https://vetel.example.org
voice-listen: ":8023"

# Without a proxy, put these in place of the four above:
# listen: ":443"
# acme-domain: [vetel.example.org]

log-format: json
disk-warning: 15

# Nothing is deleted unless you say so. This would delete audio after 90 days:
# keep-audio: 90d

# Phone fallback. It is off until the account and its token are given.
sms-number: "+36305550100"
sms-after: 20s
# twilio-account: AC00000000000000000000000000000000
# twilio-token-file: twilio-token
