import { chooseDriver, findOrInstallBrowser } from './browser.js';
import { serve } from './server.js';

export default async function globalSetup() {
  process.env.SHADECAST_BROWSER = findOrInstallBrowser();
  process.env.SHADECAST_DRIVER ||= await chooseDriver();
  const server = await serve(Number(process.env.SHADECAST_PORT ?? 0));
  process.env.SHADECAST_URL = server.url;
  console.log(`${process.env.SHADECAST_BROWSER} on ${process.env.SHADECAST_DRIVER}`);
  return server.close;
}
