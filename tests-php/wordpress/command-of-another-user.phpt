--TEST--
A command whose user may not open the table says so, and WP-CLI's flush fails
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';
ZM\Cache\Test\Skip::unlessRoot();
ZM\Cache\Test\WordPress\Site::skipUnlessPossible();
?>
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Php;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\TempDir;
use ZM\Cache\Test\WordPress\Site;

require __DIR__ . '/../support/autoload.php';

$ini = ['zm_cache.shm_path' => TempDir::create() . '/table', 'zm_cache.memory' => '16M', 'display_errors' => 0];
$machine = (new Site(posts: 0))->machine([], $ini);
$machine->run('');
// What the drop-in uses of WP-CLI, which runs the hook before `wp cache flush`.
$flush = <<<PHP
    class WP_CLI {
        static \$hooks = [];
        static function add_hook(\$name, \$hook) { self::\$hooks[\$name] = \$hook; }
        static function error(\$message) { echo \$message; exit(1); }
    }
    $machine->boot
    (WP_CLI::\$hooks['before_invoke:cache flush'] ?? fn () => null)();
    PHP;
foreach (['the table of another user' => 'nobody', 'its own' => 'root'] as $label => $owner) {
    chown($ini['zm_cache.shm_path'], $owner);
    $outcome = Php::run($flush, $ini + ['extension' => Site::extensions()]);
    Show::fact($label, $outcome->status, $outcome->stdout, str_contains($outcome->stderr, 'does not reach'));
}
?>
--EXPECT--
the table of another user: 1 "The object cache could not be flushed." true
its own: 0 "" false
