// SPDX-License-Identifier: MIT
#include "readers/apk.h"

#include "readers/arsc.h"
#include "readers/folder.h"
#include "readers/install.h"
#include "readers/proto.h"

#define BUNDLE_MANIFEST "manifest/" MANIFEST
#define TABLE_MAX_SIZE (96U << 20)
#define INNER_MAX_SIZE (512U << 20) /* of all the APKs in an archive of them */

static int unpack(const struct apk *apk, const char *file, size_t limit, struct blob *blob,
		  struct error *err)
{
	char *name = xasprintf("%s%s", apk->module, file);
	int ret = archive_unpack(apk->zip, name, limit, blob, err);

	free(name);
	return ret ? error_prefix(err, ret, "%s: ", apk->name) : 0;
}

int apk_parse_xml(const struct apk *apk, const char *file, struct xml_store *store,
		  struct xml_node **root, struct error *err)
{
	struct blob blob = {};
	int ret = unpack(apk, file, MANIFEST_MAX_SIZE, &blob, err);
	char *name;

	if (ret)
		return ret;
	name = xasprintf("%s!%s%s", apk->name, apk->module, file);
	if (*apk->module)
		ret = proto_xml_parse(store, name, blob.data, blob.size, root, err);
	else if (is_binary_xml(blob.data, blob.size))
		ret = binary_xml_parse(store, name, blob.data, blob.size, root, err);
	else /* a library's archive (.aar) holds text */
		ret = xml_parse(store, (struct xml_place){ name, 1 }, blob.data, blob.size, root,
				err);
	free(name);
	free(blob.data);
	return ret;
}

char *apk_dex_name(const struct apk *apk, u32 index)
{
	char *name = xasprintf("%s%sclasses%.0u.dex", apk->module, *apk->module ? "dex/" : "",
			       index ? index + 1 : 0);

	if (zip_name_locate(apk->zip, name, 0) < 0)
		str_set(&name, NULL);
	return name;
}

static void release_part(struct apk *apk)
{
	if (apk->owns_zip)
		zip_discard(apk->zip);
	free(apk->name);
	free(apk->module);
	free(apk->data);
}

/* Takes what @part owns, even on failure. */
static int add_part(struct apk_set *set, struct xml_store *store, struct apk part,
		    struct error *err)
{
	struct apk *apk = array_push(set->parts, set->count);

	*apk = part;
	if (set->count > APK_MAX_PARTS)
		return error_set(err, -EFBIG, "%s: over the limit of %u splits or modules",
				 apk->name, APK_MAX_PARTS);
	return apk_parse_xml(apk, *apk->module ? BUNDLE_MANIFEST : MANIFEST, store, &apk->manifest,
			     err);
}

static int add_inner_apk(struct apk_set *set, struct xml_store *store, zip_t *outer,
			 const char *path, const char *entry, struct error *err)
{
	struct blob blob = {};
	int ret = archive_unpack(outer, entry, INNER_MAX_SIZE - set->unpacked, &blob, err);
	struct apk apk = { .owns_zip = true, .data = blob.data };

	if (ret)
		return error_prefix(err, ret, "%s: ", path);
	set->unpacked += blob.size;
	apk.name = xasprintf("%s!%s", path, entry);
	apk.module = xstrdup("");
	apk.zip = archive_open(apk.name, blob.data, blob.size, err);
	if (apk.zip)
		return add_part(set, store, apk, err);
	apk.owns_zip = false;
	release_part(&apk);
	return -EINVAL;
}

/* Takes @zip.  Its first module keeps it open for the others. */
static int add_container(struct apk_set *set, struct xml_store *store, zip_t *zip, const char *path,
			 struct error *err)
{
	u32 before = set->count;
	bool kept = false;
	int ret = 0;

	for (zip_int64_t i = 0; !ret && i < zip_get_num_entries(zip, 0); i++) {
		const char *entry = zip_get_name(zip, i, 0);
		const char *slash = entry ? strchr(entry, '/') : NULL;

		if (slash && str_eq(slash + 1, BUNDLE_MANIFEST)) {
			ret = add_part(set, store,
				       (struct apk){ zip, xstrdup(path),
						     xstrndup(entry, slash + 1 - entry), !kept },
				       err);
			kept = true;
		} else if (entry && str_has_suffix(entry, ".apk") &&
			   (!slash || str_has_prefix(entry, "splits/"))) {
			ret = add_inner_apk(set, store, zip, path, entry, err);
		}
	}
	if (!kept)
		zip_discard(zip);
	if (!ret && set->count == before)
		return error_set(err, -ENOENT, "%s: not an APK: it has no " MANIFEST, path);
	return ret;
}

int apk_set_add(struct apk_set *set, struct xml_store *store, const char *path, const void *data,
		size_t size, struct error *err)
{
	zip_t *zip = archive_open(path, data, size, err);

	if (!zip)
		return -EINVAL;
	if (zip_name_locate(zip, MANIFEST, 0) < 0)
		return add_container(set, store, zip, path, err);
	return add_part(set, store, (struct apk){ zip, xstrdup(path), xstrdup(""), true }, err);
}

static int read_table(const struct apk *apk, struct resources *resources, struct error *err)
{
	const char *file = *apk->module ? "resources.pb" : "resources.arsc";
	struct blob blob = {};
	int ret = unpack(apk, file, TABLE_MAX_SIZE, &blob, err);

	if (ret)
		return ret == -ENOENT ? 0 : ret;
	if (*apk->module) {
		ret = proto_table_read(blob.data, blob.size, resources, err);
		free(blob.data);
	} else {
		ret = arsc_open(blob.data, blob.size, &resources->compiled, err);
	}
	return ret ? error_prefix(err, ret, "%s: %s: ", apk->name, file) : 0;
}

static const char *split_name(const struct apk *apk)
{
	const char *name = xml_value(apk->manifest, NS_NONE, "split");

	return name && *name ? name : NULL;
}

/* bundletool makes a base for each range of releases, and any of them will do. */
static bool is_variant_of_base(const struct apk *apk)
{
	return strstr(apk->name, "!splits/");
}

int apk_set_finish(struct apk_set *set, struct resources *resources, struct error *err)
{
	struct apk *base = set->parts, first = *base;

	while (base < set->parts + set->count && split_name(base))
		base++;
	if (base == set->parts + set->count)
		return error_set(
			err, -EINVAL,
			"%s: this is the split \"%s\", not a whole app; give the base APK too, or the folder that has them all",
			first.name, split_name(&first));
	*set->parts = *base;
	*base = first;
	base = set->parts;
	for (const struct apk *apk = base + 1; apk < set->parts + set->count; apk++)
		if ((!split_name(apk) && !is_variant_of_base(apk)) ||
		    !str_eq(xml_value(apk->manifest, NS_NONE, "package"),
			    xml_value(base->manifest, NS_NONE, "package")))
			return error_set(err, -EINVAL, "%s is not a split of %s; give one app",
					 apk->name, base->name);
	return resources->compiled ? 0 : read_table(base, resources, err);
}

void apk_set_release(struct apk_set *set)
{
	for (u32 i = 0; i < set->count; i++)
		release_part(&set->parts[i]);
	free(set->parts);
	*set = (struct apk_set){};
}
