--TEST--
Root follows its own links, and none that another user planted
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';

ZM\Cache\Test\Skip::unlessRoot();
?>
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\PersistenceFile;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$secret = new PersistenceFile('{"secret": 1}');
$file = new PersistenceFile();
chown($file->folder, 'www-data');
// A thread-safe PHP's lchown() follows the link.
$plant = fn (string $target, string $link) => symlink($target, $link) && exec("chown -h www-data $link");
$try = 'LightCache::set("k", 1, -2); Show::values(LightCache::savePersistence(), LightCache::get("secret"));';
$result = fn (array $ini = []) => preg_replace('/^zm_cache: .*\n/m', '', $file->run($try, $ini));

$plant($secret->path, $file->path);
echo $result();
unlink($file->path);
$plant($secret->folder, "$file->folder/data");
echo $result(['persistence_path' => "$file->folder/data/_cache.json"]);
$plant($secret->path, "$file->folder/._cache.json.tmp");
$plant($secret->path, "$file->folder/.state.json");
echo $result();
Show::values($secret->text(), $secret->listing());

unlink($file->path);
symlink($secret->path, $file->path);
echo $result();
Show::values(is_link($file->path), $secret->flat());
?>
--EXPECTF--
Warning: loading DIR/_cache.json: root does not follow a link that belongs to user %d; use the real path
false null
Warning: loading DIR/data/_cache.json: root does not follow a link that belongs to user %d; use the real path
false null
Warning: loading DIR/_cache.json: cannot import .state.json beside it: cannot read it: %s
true null
"{\"secret\": 1}" ["_cache.json"]
true 1
true {"k":1,"secret":1}
