// Spectral's own resolver with no remote schemes, so that a $ref in a real repository cannot send it to the network.
const { Resolver } = require('node:module').createRequire(process.argv[1])('@stoplight/json-ref-resolver');

module.exports = new Resolver();
