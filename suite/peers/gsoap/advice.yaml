# What the binary says of each cause under "stack: gsoap". docs/contributing/testing-real-stacks.md describes the fields.
name: gSOAP
version: "2.8.124"
signs: ["Validation constraint violation: ", must be understood but cannot be processed]
advice:
  - name: assertion-rules
    origin: default
    cure: The plugin leaves the content of an assertion to you. Check it in your operation.
  - name: skew
    origin: default
    cure: The comparison of times is your own. Allow for clocks in it, or set "clock-skew" to 0s.
  - name: fault-codes
    cause: fault-codes
    origin: default
    cure: The plugin has codes of its own choice. Replace its fault by soap_wsse_fault.

  - name: lenient
    origin: defect
    no-cure: gSOAP passes over this part of a message. We found no setting for it.
  - name: refuses
    origin: defect
    no-cure: The plugin cannot take this form. We found no setting for it, so your clients have to avoid it.
