# The preset that applies when no policy names another.
# Each rule speaks at its own level: it blocks what is certainly broken, and warns where a team may have its reasons.
version: 1
mode: enforce
rules:
  "*": default
