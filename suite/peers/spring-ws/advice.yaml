# What the binary says of each cause under "stack: spring-ws". docs/contributing/testing-real-stacks.md describes the fields.
name: Spring-WS
version: "3.1.8"
signs: ["nested exception is org.apache.wss4j", No WS-Security header found]
otherwise: The hardened set-up of the guide fails no case, so try that.
advice:
  - name: audience
    origin: default
    cure: Spring-WS tells WSS4J no audience. Use HardenedInterceptor, and give it the service's names.
    cured-in: [hardened]
  - name: assertion-rules
    origin: default
    cure: WSS4J leaves this to you. Use HardenedInterceptor.
    cured-in: [hardened]
  - name: who-issues
    origin: default
    cure: One trust store serves all parties. Use HardenedInterceptor, which knows the issuer's keys.
    cured-in: [hardened]
  - name: who-vouches
    origin: default
    cure: One trust store serves all parties. Use HardenedInterceptor, which knows the vouchers' keys.
    cured-in: [hardened]
  - name: envelope
    origin: default
    cure: WSS4J passes over what it does not need. Use HardenedInterceptor.
    cured-in: [hardened]
  - name: known-holder
    origin: default
    cure: 'Spring-WS wants the holder''s certificate in its trust store. Put it there and set "known-holder: true", or use HardenedInterceptor.'
    cured-in: [stock, hardened]
  - name: fault-codes
    cause: fault-codes
    origin: default
    cure: 'Every refusal has the code Client. Use HardenedInterceptor, which hides the reason too, and set "response.masks-fault-codes: true".'
    cured-in: [hardened]

  - name: replay
    origin: defect
    cure: No replay cache reaches WSS4J before Spring-WS 4.1.4 and 5.0.2 (CVE-2026-41000). Use HardenedInterceptor, which has its own.
    cured-in: [hardened]
  - name: confirmation-forms
    origin: defect
    no-cure: WSS4J takes only one key and one method of a confirmation, in few forms. No setting changes that.
