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
$try = <<<'PHP'
    LightCache::set('k', 1, -2);
    Show::fact('saved', LightCache::savePersistence());
    Show::fact('the secret', LightCache::get('secret'));
    PHP;
$result = fn (array $ini = []) => preg_replace('/^zm_cache: .*\n/m', '', $file->run($try, $ini));

echo "a planted link to a file\n";
$plant($secret->path, $file->path);
echo $result();
unlink($file->path);
echo "a planted link to a folder\n";
$plant($secret->folder, "$file->folder/data");
echo $result(['persistence_path' => "$file->folder/data/_cache.json"]);
echo "planted links beside the file\n";
$plant($secret->path, "$file->folder/._cache.json.tmp");
$plant($secret->path, "$file->folder/.state.json");
echo $result();
Show::fact('the secret file', $secret->text());
Show::fact('its folder', $secret->listing());

unlink($file->path);
echo "root's own link\n";
symlink($secret->path, $file->path);
echo $result();
Show::fact('still a link', is_link($file->path));
Show::fact('the file that it leads to', $secret->flat());
?>
--EXPECTF--
a planted link to a file
Warning: loading DIR/_cache.json: root does not follow a link that belongs to user %d; use the real path
saved: false
the secret: null
a planted link to a folder
Warning: loading DIR/data/_cache.json: root does not follow a link that belongs to user %d; use the real path
saved: false
the secret: null
planted links beside the file
Warning: loading DIR/_cache.json: cannot import .state.json beside it: cannot read it: %s
saved: true
the secret: null
the secret file: "{\"secret\": 1}"
its folder: ["_cache.json"]
root's own link
saved: true
the secret: 1
still a link: true
the file that it leads to: {"k":1,"secret":1}
