# Brings enforcement to an organisation in waves. Until its date, a wave sees every finding and is blocked by none.
# It goes in .github/holdfast.yml of the organisation's .github repository. Rehearse it with: holdfast rollout plan
version: 1
extends: recommended
locked: ["classification/*"]

# The first wave that matches a repository sets its mode.
rollout:
  # Nothing downstream reads these.
  - repos: ["sandbox-*"]
    mode: "off"

  # The pilot: the platform team's own repositories, and any team that volunteers with a topic.
  - repos: ["platform-*"]
    mode: enforce
  - topics: [holdfast-pilot]
    mode: enforce

  # Let only the organisation edit this property. If a repository's admins can, the wave does not relax the locks.
  - properties: { tier: [critical, high] }
    mode: observe
    enforce_from: 2027-02-01

  # Everyone else.
  - mode: observe
    enforce_from: 2027-04-01
