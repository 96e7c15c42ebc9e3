--TEST--
phpize, configure and make hand the build to cargo, install its module, and say what is missing
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Outcome;
use ZM\Cache\Test\Php;
use ZM\Cache\Test\Process;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\TempDir;

require __DIR__ . '/support/autoload.php';

[$checkout, $tools, $stage] = [TempDir::create(), TempDir::create(), TempDir::create()];
$phpConfig = getenv('PHP_CONFIG') ?: 'php-config';
$run = fn (string $command): Outcome => (new Process(
    ['sh', '-c', "cd $checkout && $command"],
    ['CARGO_TARGET_DIR' => "$tools/target", 'MAKEFLAGS' => '', 'PHP_CONFIG' => $phpConfig],
))->wait(150);
$sources = 'config.m4,GNUmakefile,packaging,src,crates,build.rs,Cargo.toml,Cargo.lock,.cargo';
$run("bash -c 'cp -r " . dirname(__DIR__) . '/{' . $sources . "} .'");
$run(preg_replace('/php-config([^\/]*)$/', 'phpize$1', $phpConfig));

// A real build takes minutes. This cargo notes what it was asked for, and delivers the module under test.
$module = Php::extension();
file_put_contents("$tools/cargo", <<<SH
    #!/bin/sh
    [ "\$1" != --version ] || exec echo "cargo \${VERSION:-1.100.0}"
    echo "\$1 \$2 \$(\$PHP_CONFIG --vernum) \$(\$PHP -nr 'echo PHP_VERSION_ID;')" >>$tools/calls
    install -D $module \$5/release/libzm_cache.so
    SH);
chmod("$tools/cargo", 0755);
$configure = fn (string $settings): Outcome => $run("./configure --with-php-config=$phpConfig $settings");
foreach (["CARGO=$tools/none", "CARGO=$tools/cargo VERSION=1.63.0", "CARGO=$tools/cargo LIBCLANG_PATH=$tools"] as $lack) {
    echo preg_replace('/\. Install .*/', '', strstr($configure($lack)->stderr, 'configure: error'));
}

$configure("CARGO=$tools/cargo")->output();
$run("make -j2 && make install INSTALL_ROOT=$stage")->output();
Show::fact('cargo was asked once, for this PHP', file_get_contents("$tools/calls") === 'build --release ' . PHP_VERSION_ID . ' ' . PHP_VERSION_ID . "\n");
Show::fact('the module is in modules', md5_file("$checkout/modules/zm_cache.so") === md5_file($module));
Show::fact('the module is installed', md5_file($stage . PHP_EXTENSION_DIR . '/zm_cache.so') === md5_file($module));
Show::fact('the other targets still work', str_contains($run('make -n demo')->output(), 'examples/demo.php'));
?>
--EXPECT--
configure: error: zm_cache is written in Rust, and cargo is missing
configure: error: Rust 1.63.0 is too old
configure: error: libclang is missing, and the build reads PHP's headers with it
cargo was asked once, for this PHP: true
the module is in modules: true
the module is installed: true
the other targets still work: true
