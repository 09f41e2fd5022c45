import type { World } from '../model/world.js';

export function accountJson(world: World, login: string) {
  const id = world.accountId(login);
  const person = login.endsWith('[bot]') ? 'Bot' : 'User';
  return {
    login,
    id,
    node_id: `U_${id}`,
    type: world.organisations.has(login.toLowerCase()) ? 'Organization' : person,
    site_admin: false,
    url: `${world.url}/users/${encodeURIComponent(login)}`,
    html_url: `${world.url}/${encodeURIComponent(login)}`,
  };
}

export function appJson({ app, url }: World) {
  return {
    id: app.id,
    node_id: `A_${app.id}`,
    client_id: app.clientId,
    slug: app.slug,
    name: app.slug,
    html_url: `${url}/apps/${app.slug}`,
    permissions: app.permissions,
    events: app.events,
  };
}
