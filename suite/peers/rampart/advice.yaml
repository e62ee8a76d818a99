# What the binary says of each cause under "stack: rampart". docs/contributing/testing-real-stacks.md describes the fields.
name: Apache Rampart
version: "1.7.1"
signs: ["Missing wsse:Security header in request", Must Understand check failed for header]
advice:
  - name: assertion-rules
    origin: default
    cure: Rampart leaves this to you. Check it in the class that policyValidatorCbClass names.
  - name: roles
    origin: default
    cure: One trust store serves all parties. Tell them apart in the class that policyValidatorCbClass names.
  - name: several-assertions
    origin: default
    cure: Rampart hands over every assertion of the header. Refuse a message that has more than one.
  - name: replay
    origin: default
    cure: Rampart keeps no record of signed messages or of assertions. Keep one in the class that policyValidatorCbClass names.
  - name: fault-codes
    cause: fault-codes
    origin: default
    no-cure: Rampart has codes of its own choice. We found no setting for them.

  - name: wrapping
    origin: defect
    cure: It is CVE-2012-4418. In the class that policyValidatorCbClass names, check that the signed element is the Envelope's own Body.
  - name: actors
    origin: defect
    no-cure: Rampart does not tell Security headers apart by their actor as SOAP says. We found no setting for it.
  - name: lenient
    origin: defect
    no-cure: Rampart passes over this part of a message. We found no setting for it.
  - name: doctype
    origin: defect
    no-cure: Axis2 blames itself for a DOCTYPE. We found no setting for it.
  - name: refuses
    origin: defect
    no-cure: Rampart cannot take this form. We found no setting for it, so your clients have to avoid it.
