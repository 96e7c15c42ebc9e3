--TEST--
Where the extension cannot be used, the site runs on WordPress's own cache and says why
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';
ZM\Cache\Test\WordPress\Site::skipUnlessPossible();
?>
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\WordPress\Site;

require __DIR__ . '/../support/autoload.php';

$site = new Site();
$machines = [
    'no extension' => $site->machine(ini: ['zm_cache' => false]),
    'no table' => $site->machine(ini: ['zm_cache.shm_path' => '/nonexistent/table', 'display_startup_errors' => 0]),
    'disabled' => $site->machine(['ZM_CACHE_DISABLED' => true]),
];
foreach ($machines as $label => $machine) {
    echo "$label: ", $machine->shows(), ', external cache ', json_encode($machine->run('return (bool) wp_using_ext_object_cache();')), "\n";
    echo $machine->health()['description'], "\n";
}
echo $machines['no extension']->command('')->stderr;
?>
--EXPECTF--
no extension: name first, post first, external cache false
WordPress uses its own cache, which lasts for one request: the zm_cache extension is not loaded.
no table: name first, post first, external cache false
WordPress uses its own cache, which lasts for one request: no shared memory: zm_cache.shm_path "/nonexistent/table" cannot be used: %s
disabled: name first, post first, external cache false
WordPress uses its own cache, which lasts for one request: ZM_CACHE_DISABLED is set.
Warning: object-cache.php: the zm_cache extension is not loaded. What this command changes does not reach the web server's cache.
