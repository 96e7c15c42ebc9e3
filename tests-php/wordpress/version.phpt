--TEST--
Site Health shows the hit ratio and the memory, and says when the copied file is older than the extension
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';
ZM\Cache\Test\WordPress\Site::skipUnlessPossible();
?>
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Cache\Test\TempDir;
use ZM\Cache\Test\WordPress\Site;

require __DIR__ . '/../support/autoload.php';

$site = new Site(posts: 0);
$ini = ['zm_cache.shm_path' => TempDir::create() . '/table', 'zm_cache.memory' => '16M'];
$old = TempDir::create() . '/object-cache.php';
file_put_contents($old, preg_replace('/Version: .*/', 'Version: 1.2.9', file_get_contents(Site::DROP_IN)));
foreach (['current' => Site::DROP_IN, 'older' => $old] as $label => $dropIn) {
    $health = $site->machine([], $ini, $dropIn)->health();
    echo "$label: $health[status]. $health[description]\n";
}
$facts = $site->machine(['WP_ADMIN' => true], $ini)->run('return array_column(apply_filters("debug_information", [])["zm_cache"]["fields"], "value", "label");');
Show::fact('the file has the version of the extension', $facts['object-cache.php'] === phpversion('zm_cache'));
echo $facts['Hit ratio'], ', ', $facts['Memory'], "\n";
?>
--EXPECTF--
current: good. Its entries are kept in shared memory.
older: recommended. Its entries are kept in shared memory. wp-content/object-cache.php is of version 1.2.9, and the extension of %s. Copy the new file over it.
the file has the version of the extension: true
%f%c, %d %s of %d MB
