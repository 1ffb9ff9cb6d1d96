- every:
    specific:
      reference: Sunset
      offset: { value: { integer: -15 }, unit: Minute }
    actions:
      - command:
          devices: ["${light}"]
          commands:
            - { component: main, capability: switch, command: "on" }
