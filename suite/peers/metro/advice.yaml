# What the binary says of each cause under "stack: metro". docs/contributing/testing-real-stacks.md describes the fields.
name: Eclipse Metro
version: "4.0.4"
signs: [com.sun.xml.wss., "WSS1721: ", "ERROR: No security header found in the message"]
advice:
  - name: unmasked
    origin: setting
    cure: Leave the property com.sun.xml.wss.debug unset.

  - name: validator
    origin: default
    cure: Metro leaves the content of an assertion to you. Check it in a SAMLValidator, named in the policy's ValidatorConfiguration.
  - name: roles
    origin: default
    cure: One trust store serves all parties. Tell issuers from vouchers in a CertificateValidator and a SAMLValidator.
  - name: several-assertions
    origin: default
    cure: Metro hands over every assertion of the header. Refuse a message that has more than one.
  - name: replay
    origin: default
    cure: Metro keeps no record of signed messages. Sign wsa:MessageID, and refuse in a handler one that was seen before.
  - name: fault-codes
    cause: fault-codes
    origin: default
    cure: 'Metro is made to send one code. Leave com.sun.xml.wss.debug unset, and set "response.masks-fault-codes: true".'

  - name: lenient
    origin: defect
    no-cure: Metro passes over this part of a message. We found no setting for it.
  - name: refuses
    origin: defect
    no-cure: Metro cannot take this form. We found no setting for it, so your clients have to avoid it.
