import { graphqlRoute } from '../graphql/route.js';
import type { Route } from '../http/route.js';
import { checkRunRoutes } from './check-runs.js';
import { commentRoutes } from './comments.js';
import { commitRoutes } from './commits.js';
import { contentRoutes } from './contents.js';
import { deliveryRoutes } from './deliveries.js';
import { gitObjectRoutes } from './git-objects.js';
import { installationRoutes } from './installations.js';
import { manifestRoutes } from './manifest.js';
import { propertyRoutes } from './properties.js';
import { pullRoutes } from './pulls.js';
import { refRoutes } from './refs.js';
import { repositoryRoutes } from './repositories.js';

export function allRoutes(): Route[] {
  return [
    ...checkRunRoutes,
    ...pullRoutes,
    ...commitRoutes,
    ...commentRoutes,
    ...repositoryRoutes,
    ...contentRoutes,
    ...gitObjectRoutes,
    ...refRoutes,
    ...propertyRoutes,
    ...deliveryRoutes,
    ...manifestRoutes(),
    graphqlRoute,
    ...installationRoutes,
  ];
}
