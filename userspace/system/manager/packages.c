// SPDX-License-Identifier: MIT
/* Installing, clearing and removing packages. */
#include "manager/core.h"

static int check_not_launcher(const struct package *package, struct error *err)
{
	if (str_eq(package->name, LAUNCHER_PACKAGE))
		return error_set(err, -EPERM, "%s is built in", LAUNCHER_PACKAGE);
	return 0;
}

static void remove_package(struct system *system, struct package *package)
{
	ams_forget_package(system->ams, package);
	registry_remove(system->registry, package);
}

int system_install(struct system *system, struct package *package, struct error *err)
{
	struct package *old = registry_find(system->registry, package->name);
	struct core *core = core_of(system);
	int ret = check_not_launcher(package, err);

	if (old && !ret)
		package->uid = old->uid;
	if (!ret && core->host->store_package)
		ret = core->host->store_package(core->ctx, package, err);
	if (ret)
		return ret;

	package_get(package);
	if (old)
		remove_package(system, old);
	ret = registry_add(system->registry, package, err);
	ams_update_home(system->ams);
	ams_reopen_kiosk(system->ams);
	package_put(package);
	return ret;
}

int system_uninstall(struct system *system, struct package *package, struct error *err)
{
	struct core *core = core_of(system);
	int ret = check_not_launcher(package, err);

	if (!ret && core->host->erase_package)
		ret = core->host->erase_package(core->ctx, package, err);
	if (ret)
		return ret;
	director_forget(&system->director, package);
	package_get(package);
	ams_clear_package(system->ams, package, true);
	remove_package(system, package);
	settings_forget(registry_settings(system->registry), package->name, 0);
	exits_forget(&system->exits, package->name);
	if (core->host->erase_data)
		core->host->erase_data(core->ctx, package);
	package_put(package);
	return 0;
}

int system_clear(struct system *system, struct package *package, struct error *err)
{
	struct core *core = core_of(system);
	int ret = 0;

	if (check_not_launcher(package, err))
		return -EPERM;
	ams_clear_package(system->ams, package, false);
	settings_forget(registry_settings(system->registry), package->name, SETTING_PERMISSION);
	if (core->host->erase_data) {
		core->host->erase_data(core->ctx, package);
		ret = core->host->store_package(core->ctx, package, err);
	}
	ams_reopen_kiosk(system->ams);
	return ret;
}
