import { found, ok } from '../http/reply.js';
import { installationRoute, type Route, repositoryRoute } from '../http/route.js';
import type { Organisation } from '../model/organisation.js';
import type { Repository } from '../model/repository.js';
import { propertyValues } from '../payloads/repository.js';

function valuesJson(repository: Repository) {
  return Object.entries(propertyValues(repository)).map(([property_name, value]) => ({ property_name, value }));
}

function schemaJson({ properties }: Organisation) {
  const defaults = { source_type: 'organization', required: false, values_editable_by: 'org_actors' };
  return properties.map((property) => ({ ...defaults, ...property }));
}

export const propertyRoutes: Route[] = [
  repositoryRoute('GET /properties/values', 'metadata=read', (_, repository) => ok(valuesJson(repository))),
  installationRoute('GET /orgs/{org}/properties/schema', ({ param }, token) => {
    found(param('org').toLowerCase() === token.organisation.login.toLowerCase());
    token.require('organization_custom_properties=read');
    return ok(schemaJson(token.organisation));
  }),
];
