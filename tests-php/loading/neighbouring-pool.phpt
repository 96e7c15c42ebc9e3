--TEST--
What a pool with the extension leaves in opcache also works in a pool without it
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\FastCgiRequest;
use ZM\Cache\Test\Fpm;
use ZM\Cache\Test\Php;
use ZM\Cache\Test\PsrGeneration;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$fpm = new Fpm(['zm_cache' => false] + Php::opcache(), workers: 1, pool: ['php_value[extension]' => Php::extension()]);
$socket = "$fpm->folder/plain.sock";
file_put_contents("$fpm->folder/fpm.conf", "[plain]\nlisten = $socket\npm = static\npm.max_children = 1\n", FILE_APPEND);
$fpm->reload();

$app = new PsrGeneration(3);
$files = var_export($app->interfaceFiles, true);
$child = $fpm->page('class Child extends ZM\Store\WorkerCache {}');
$pages = [
    'interfaces' => $fpm->page("foreach ($files as \$file) { require \$file; } require '$app->mainScript';"),
    'parent class' => $fpm->page(<<<PHP
        spl_autoload_register(fn () => eval('namespace ZM\Store; class WorkerCache {}'));
        require '$child';
        echo (new ReflectionClass(Child::class))->getParentClass()->isInternal() ? 'built in' : 'its own';
        PHP),
];
foreach ($pages as $name => $page) {
    Show::fact("$name, with the extension", $fpm->get($page));
    Show::fact("$name, without it", (new FastCgiRequest($socket, $page, []))->response()->text());
}
Show::fact('crashes', $fpm->crashes());
?>
--EXPECT--
interfaces, with the extension: "ok ok ok ok six sixteen"
interfaces, without it: "ok ok ok ok"
parent class, with the extension: "built in"
parent class, without it: "its own"
crashes: []
