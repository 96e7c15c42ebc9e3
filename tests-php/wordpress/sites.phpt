--TEST--
Sites that share a table keep their entries apart, also in a flush
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';
ZM\Cache\Test\WordPress\Site::skipUnlessPossible();
?>
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\TempDir;
use ZM\Cache\Test\WordPress\Site;

require __DIR__ . '/../support/autoload.php';

$site = new Site(posts: 0);
$ini = ['zm_cache.shm_path' => TempDir::create() . '/table', 'zm_cache.memory' => '16M'];
$machines = [
    'no salt' => $site->machine([], $ini),
    'another database' => (new Site(posts: 0))->machine([], $ini),
    'salt a' => $site->machine(['WP_CACHE_KEY_SALT' => 'a'], $ini),
    'salt b' => $site->machine(['WP_CACHE_KEY_SALT' => 'b'], $ini),
];
foreach ($machines as $label => $machine) {
    $machine->command("wp_cache_set('key', '$label');")->output();
}
$machines['salt a']->command('wp_cache_flush();')->output();
foreach ($machines as $label => $machine) {
    echo "$label: ", $machine->command('var_export(wp_cache_get("key"));')->output(), "\n";
}
?>
--EXPECT--
no salt: 'no salt'
another database: 'another database'
salt a: false
salt b: 'salt b'
