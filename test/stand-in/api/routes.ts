import type { RateLimits } from '../http/rate-limits.js';
import type { Route } from '../http/route.js';
import { checkRunRoutes } from './check-runs.js';
import { commentRoutes } from './comments.js';
import { commitRoutes } from './commits.js';
import { installationRoutes } from './installations.js';
import { pullRoutes } from './pulls.js';
import { repositoryRoutes } from './repositories.js';

export function allRoutes(limits: RateLimits): Route[] {
  return [
    ...checkRunRoutes,
    ...pullRoutes,
    // After the two above, because `/commits/{+ref}` would swallow their paths.
    ...commitRoutes,
    ...commentRoutes,
    ...repositoryRoutes,
    ...installationRoutes(limits),
  ];
}
