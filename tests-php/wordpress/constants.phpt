--TEST--
ZM_CACHE_IGNORED_GROUPS last for one request, and no old value comes back after ZM_CACHE_DISABLED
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

$site = new Site();
$ini = ['zm_cache.shm_path' => TempDir::create() . '/table', 'zm_cache.memory' => '16M'];
$machine = $site->machine(['ZM_CACHE_IGNORED_GROUPS' => ['ignored']], $ini);
$read = 'return [wp_cache_get("key", "ignored"), wp_cache_get("key", "other")];';
Show::fact('in the request', $machine->run("wp_cache_set('key', 1, 'ignored'); wp_cache_set('key', 2, 'other'); $read"));
Show::fact('in the next', $machine->run($read));

$machine->shows();
$site->machine([], $ini, dropIn: null)->run(Site::edit('unnoticed'));
echo 'after an edit without the drop-in: ', $machine->shows(), "\n";
$site->machine(['ZM_CACHE_DISABLED' => true], $ini)->run(Site::edit('disabled'));
echo 'after one while it was disabled: ', $machine->shows(), "\n";
?>
--EXPECT--
in the request: [1,2]
in the next: [false,2]
after an edit without the drop-in: name first, post first
after one while it was disabled: name disabled, post disabled
