import { paged } from '../http/paging.js';
import { found, ok, type Reply } from '../http/reply.js';
import { installationRoute, type Request, type Route, repositoryRoute } from '../http/route.js';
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

function propertyRoute(path: string, handle: (request: Request, organisation: Organisation) => Reply): Route {
  return installationRoute(`GET /orgs/{org}/properties/${path}`, (request, token) => {
    found(request.param('org').toLowerCase() === token.organisation.login.toLowerCase());
    token.require('organization_custom_properties=read');
    return handle(request, token.organisation);
  });
}

export const propertyRoutes: Route[] = [
  repositoryRoute('GET /properties/values', 'metadata=read', (_, repository) => ok(valuesJson(repository))),
  propertyRoute('schema', (_, organisation) => ok(schemaJson(organisation))),
  propertyRoute('schema/{custom_property_name}', ({ param }, organisation) =>
    ok(found(schemaJson(organisation).find((each) => each.property_name === param('custom_property_name')))),
  ),
  propertyRoute('values', (request, { selected }) =>
    paged(request, [...selected], (page) =>
      page.map((repository) => ({
        repository_id: repository.id,
        repository_name: repository.name,
        repository_full_name: repository.fullName,
        properties: valuesJson(repository),
      })),
    ),
  ),
];
